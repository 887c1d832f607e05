#pragma once

#include <vector>

#include "backends/mcu/scoring.hpp"

namespace phic::mcu::rp2040 {

// One cycle of a mode, for one set of levels before it.
struct PioCycle {
  std::size_t mode = 0;
  Word entry = 0;
  Word exit = 0;
  InputCase inputs;
  Score score;
};

// The state machine writes whole words, so there is a score for each way that a cycle can begin.
struct PioPlan {
  PioCycle startup;
  std::vector<PioCycle> cycles;
};

// Throws ScoreTooLarge.
PioPlan plan_pio_cycles(const Design& design, Cycles cycles_per_tick);

}  // namespace phic::mcu::rp2040
