#pragma once

#include <set>

#include "compiler/charge/sensor_graph.hpp"
#include "compiler/inputs/analysis.hpp"

namespace phic::charge {

// Values of the inputs among which are those of the shortest and the longest exposure of each of the first
// readouts by one read gate. Each `repeat until` plays once. Throws OverBudget.
std::set<inputs::Point> exposure_cases(const Design& design, const SensorGraph& graph, const Mode& mode,
                                       std::size_t gate, Budget& budget);

}  // namespace phic::charge
