#include "backends/mcu/avr/registers.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include <fmt/core.h>

#include "backends/mcu/avr/pins.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::mcu::avr {
namespace {

using program::CycleSchedule;

// Those that `ldi` can load come first, for the innermost loops.
constexpr std::array free_registers{20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 3,
                                    4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15};
constexpr std::size_t cycle_counter_bytes = 2;

std::size_t counter_bytes(const program::ScheduleItem& item) {
  if (item.count.kind == Count::Kind::trigger) return 0;
  return (static_cast<std::size_t>(std::bit_width(static_cast<std::uint64_t>(item.most))) + 7) / 8;
}

std::size_t nested_counter_bytes(const CycleSchedule& schedule) {
  std::size_t bytes = 0;
  for (const program::ScheduleItem& item : schedule)
    bytes = std::max(bytes, counter_bytes(item) + nested_counter_bytes(item.body));
  return bytes;
}

std::vector<int> free_registers_from(std::size_t first, std::size_t count) {
  return {free_registers.begin() + first, free_registers.begin() + first + count};
}

// Finds for each port value the fewest cycles, roughly, that there are to prepare it.
void measure_slack(const CycleSchedule& schedule, Cycles& slack, std::map<PortValue, Cycles>& least_slack) {
  constexpr Cycles loop_cycles = 4;  // roughly, to start or end a loop
  for (const program::ScheduleItem& item : schedule) {
    if (!item.is_state()) {
      if (!item.body.empty()) slack = std::min(slack, item.body.back().state.cycles);
      slack -= loop_cycles;
      measure_slack(item.body, slack, least_slack);
      slack -= loop_cycles;
      continue;
    }
    if (const auto value = port_value_of(item.state)) {
      Cycles& least = least_slack.try_emplace(*value, slack).first->second;
      least = std::min(least, slack);
    }
    slack = item.state.cycles;
  }
}

}  // namespace

std::optional<PortValue> port_value_of(const program::TimedState& state) {
  if (state.changes == 0) return std::nullopt;
  const AvrPort& port = avr_port_of(state.changes);
  if (port.part_of(state.keep) != 0) return std::nullopt;
  return PortValue{port.letter, port.part_of(state.word)};
}

AvrRegisters::AvrRegisters(const CycleSchedule& startup, const CycleSchedule& cycle, Span mode) {
  std::size_t used = std::max(nested_counter_bytes(startup), nested_counter_bytes(cycle));
  if (used + cycle_counter_bytes > free_registers.size()) {
    throw DesignError(
        "target", mode,
        fmt::format("the counters of this mode's nested loops need {} registers, but the AVR has {} to spare",
                    used, free_registers.size() - cycle_counter_bytes),
        "nest fewer loops; each takes a register for every 8 bits of its count");
  }
  cycle_counter_ = free_registers_from(used, cycle_counter_bytes);
  used += cycle_counter_bytes;

  std::map<PortValue, Cycles> least_slack;
  for (const CycleSchedule* schedule : {&startup, &cycle}) {
    Cycles slack = 0;
    measure_slack(*schedule, slack, least_slack);
  }
  std::vector<std::pair<Cycles, PortValue>> ranked;
  ranked.reserve(least_slack.size());
  for (const auto& [value, slack] : least_slack) ranked.emplace_back(slack, value);
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), free_registers.size() - used));
  for (const auto& [slack, value] : ranked) port_values_[value] = free_registers.at(used++);
}

std::vector<int> AvrRegisters::counter_of(const program::ScheduleItem& loop) const {
  return free_registers_from(nested_counter_bytes(loop.body), counter_bytes(loop));
}

}  // namespace phic::mcu::avr
