#pragma once

#include <optional>

#include "compiler/clone/tick_steps.hpp"

namespace phic::clone {

// From `start` to the end, a waveform repeats with this length.
struct Cycle {
  Ticks start = 0;
  Ticks length = 0;
};

// The shortest that reaches furthest back. It must be seen one and a half times. If some pin moves only
// before it, that start-up block must be short beside it: or else the cycle is more likely the lines of a
// single frame.
std::optional<Cycle> find_cycle(const TickSteps& steps);

}  // namespace phic::clone
