#pragma once

#include <string>
#include <vector>

#include "backends/mcu/cpu_clock.hpp"

namespace phic::mcu::avr {

struct AvrBoard {
  const Design& design;
  CpuClock clock;
  std::vector<Word> trigger_pins;
};

// The code for one mode.
struct AvrRoutine {
  std::string text;
  std::int64_t bytes = 0;
  std::vector<Count> counts;  // those of inputs, which the caller puts in @_counts first
};

inline constexpr std::size_t avr_count_bytes = 8;

// Writes @_routine_NUMBER, which plays `startup` if asked to, and then `cycle` again and again. Refuses edges
// that are too close for the instructions between them.
AvrRoutine write_avr_routine(const AvrBoard& board, std::size_t number, const Mode& mode,
                             const program::CycleSchedule& startup, const program::CycleSchedule& cycle);

}  // namespace phic::mcu::avr
