#include <fmt/core.h>

#include "backends/printable.hpp"
#include "backends/text/parts/limit_lines.hpp"
#include "backends/text/parts/part_text.hpp"
#include "dsl/wording.hpp"

namespace phic::text::parts {
namespace {

std::string driver_time_text(const Range& range) {
  const std::string text = range_in_words(range, "s");
  return text.empty() ? "unknown: the design must give it" : text;
}

std::string driver_inputs_text(const DriverChip::Output& output, const DriverChip::State& state) {
  std::vector<std::string> values;
  for (std::size_t i = 0; i < output.inputs.size(); ++i) {
    values.push_back(fmt::format("{} = {}", output.inputs[i], state.inputs[i] ? 1 : 0));
  }
  return join_words(values);
}

std::string driver_output_text(const DriverChip::Output& output) {
  std::vector<std::vector<std::string>> rows;
  for (const DriverChip::State& state : output.states) {
    rows.push_back({"at " + state.supply, driver_inputs_text(output, state)});
  }
  for (std::size_t i = 0; i < output.transitions.size(); ++i) {
    const std::string& lower = output.states[i].supply;
    const std::string& upper = output.states[i + 1].supply;
    rows.push_back(
        {fmt::format("rise, {} to {}", lower, upper), driver_time_text(output.transitions[i].rise)});
    rows.push_back(
        {fmt::format("fall, {} to {}", upper, lower), driver_time_text(output.transitions[i].fall)});
  }
  rows.push_back({"delay, rising", driver_time_text(output.rise_delay)});
  rows.push_back({"delay, falling", driver_time_text(output.fall_delay)});
  if (output.resistance) rows.push_back({"resistance", format_si(*output.resistance, "ohm")});
  return fmt::format("\nOutput {}{}\n{}", output.name, output.ac_coupled ? ", through a capacitor" : "",
                     aligned_table(rows));
}

}  // namespace

std::string driver_text(const DriverChip& chip) {
  std::vector<std::vector<std::string>> supplies;
  for (const DriverChip::Supply& supply : chip.supplies) {
    std::string range = range_in_words(supply.range, "V");
    if (!supply.range.min && !supply.range.max) range = (range.empty() ? "unknown" : range) + "; not checked";
    supplies.push_back({supply.name, range});
  }
  std::string text = fmt::format("{}{}{}\n\nSupplies\n{}", chip.name, chip.description.empty() ? "" : ": ",
                                 chip.description, aligned_table(supplies));
  for (const DriverChip::Output& output : chip.outputs) text += driver_output_text(output);
  return printable_lines(text);
}

}  // namespace phic::text::parts
