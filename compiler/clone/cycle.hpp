#pragma once

#include <optional>

#include "compiler/clone/tick_steps.hpp"

namespace phic::clone {

// From `start` to the end, a waveform repeats with this length.
struct Cycle {
  Ticks start = 0;
  Ticks length = 0;
};

// The one that explains the waveform in the fewest steps. It must be seen one and a half times, and what
// comes before it must be no longer than it: or else it is more likely the lines of a single frame.
std::optional<Cycle> find_cycle(const TickSteps& steps);

}  // namespace phic::clone
