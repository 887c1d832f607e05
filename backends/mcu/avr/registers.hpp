#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "backends/mcu/cpu_clock.hpp"

// Shares the AVR's registers between loop counters and port values.
namespace phic::mcu::avr {

// A port's letter, and the levels of the design's lines on it.
using PortValue = std::pair<char, unsigned>;

// What the state writes, if that is known when compiling.
std::optional<PortValue> port_value_of(const program::TimedState& state);

class AvrRegisters {
 public:
  // Refuses loops that nest too deep.
  AvrRegisters(const program::CycleSchedule& startup, const program::CycleSchedule& cycle, Span mode);

  // Least significant first; none for a trigger loop.
  std::vector<int> counter_of(const program::ScheduleItem& loop) const;
  const std::vector<int>& cycle_counter() const { return cycle_counter_; }
  const std::map<PortValue, int>& port_values() const { return port_values_; }

 private:
  std::vector<int> cycle_counter_;
  std::map<PortValue, int> port_values_;
};

}  // namespace phic::mcu::avr
