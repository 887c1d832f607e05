#pragma once

#include "compiler/checks/limit_checker.hpp"
#include "compiler/checks/variants.hpp"

namespace phic::checks {

// Shows a monitor all that the design can play: each variant from reset until its cycles are steady, and then
// every change of mode or inputs between two cycles.
void monitor_all_cycles(Monitor& monitor, const load::PinModel& model, Variants& variants,
                        LimitChecker& checker);

// The warning for a monitor whose walker gave up.
Diagnostic too_many_edges(const Monitor& monitor, const load::PinModel& model);

}  // namespace phic::checks
