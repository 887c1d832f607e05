#pragma once

#include <vector>

#include "compiler/charge/delivery.hpp"
#include "compiler/charge/sensor_graph.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::charge {

struct ChargeFindings {
  Diagnostics diagnostics;
  std::vector<Delivery> deliveries;  // of the modes that claim a picture and could be followed
};

// Follows the picture's charge through the sensor, for every value of the inputs: the rules `transfer`,
// `readout`, `shutter` and `sampling`.
ChargeFindings check_charge(const Design& design, const std::vector<const Mode*>& modes);

// For a recording that no mode describes: the bins or the swept window under which it has no fault. If there
// are none, the whole picture.
Claim likely_claim(const Design& design, const SensorGraph& graph);

// In seconds, the longest that gives a picture. Empty if the mode has a fault or cannot be followed.
std::optional<double> longest_exposure(const Design& design, const SensorGraph& graph, const Mode& mode,
                                       const Binding& binding);

}  // namespace phic::charge
