#pragma once

#include <string>

#include "compiler/load/pin_model.hpp"

namespace phic::spice {

// A netlist of the drivers and the sensor's equivalent circuits, at nominal values. The sources play the
// window, whose tick 0 is at `lead` seconds, and the simulation runs for `length` seconds after that.
std::string spice_netlist(const load::PinModel& model, const load::EdgeWindow& window, std::string_view title,
                          double lead, double length);

}  // namespace phic::spice
