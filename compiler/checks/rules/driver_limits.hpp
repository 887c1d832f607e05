#pragma once

#include "compiler/checks/rule.hpp"

// Holds a board to the datasheets of its driver chips.
namespace phic::checks {

// The chip's supplies against each other, and its temperature. `index` is into Design::drivers.
void inspect_driver(RuleSetup& setup, std::size_t index);
// The levels and the rate of a pin that has a `via`.
void inspect_driver_output(RuleSetup& setup, const Pin& pin);

}  // namespace phic::checks
