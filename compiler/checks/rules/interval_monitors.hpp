#pragma once

#include "compiler/checks/rule.hpp"

// The design must have the row's pins.
namespace phic::checks {

// For the time, or the number of a third pin's edges, from an edge to the next of another kind.
void monitor_in_order(RuleSetup& setup, const IntervalLimit& row);
// For a time with a negative bound, where either edge may come first: with both bounds, and with only one.
void monitor_in_either_order(RuleSetup& setup, const IntervalLimit& row);
void monitor_nearest_edge(RuleSetup& setup, const IntervalLimit& row);

}  // namespace phic::checks
