#include "sensors/structure.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic {

std::string Structure::Extent::in_words() const {
  std::vector<std::string> parts;
  for (const auto& [count, kind] : {std::pair(dummy, "dummy"),
                                    {black_before, "black"},
                                    {buffer_before, "buffer"},
                                    {picture, "picture"},
                                    {buffer_after, "buffer"},
                                    {black_after, "black"}}) {
    if (count > 0) parts.push_back(fmt::format("{} {}", count, kind));
  }
  return join_words(parts);
}

std::int64_t Structure::column_of(const Register& each, std::size_t output, std::int64_t nth) const {
  return static_cast<std::int64_t>(output) * columns.picture +
         (each.outputs[output].mirrored ? columns.picture - 1 - nth : nth);
}

bool Structure::is_optional(const std::string& pin) const {
  const auto is_in = [&](const Pins& pins) { return std::ranges::count(pins, pin) > 0; };
  const auto serves = [&](const Register& each) {
    return is_in(each.gates) || std::ranges::any_of(each.cell, is_in) ||
           is_in({each.summing_well, each.reset});
  };
  const bool reads = std::ranges::any_of(
      read_gates, [&](const ReadGate& gate) { return std::ranges::count(gate.open, pin, &PinAt::pin) > 0; });
  // With a register at each end, either will do.
  const bool has_two_ends = std::ranges::any_of(registers, &Register::at_last_end);
  if (reads || (!has_two_ends && serves(registers.front()))) return false;
  return std::ranges::count(drain, pin, &PinAt::pin) > 0 ||
         std::ranges::any_of(sections,
                             [&](const Section& each) {
                               return is_in({each.drain, each.dump});
                             }) ||
         std::ranges::any_of(registers,
                             [&](const Register& each) { return each.drain == pin || serves(each); });
}

}  // namespace phic
