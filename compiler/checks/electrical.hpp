#pragma once

#include "compiler/checks/findings.hpp"
#include "compiler/design/design.hpp"
#include "compiler/load/pin_model.hpp"

namespace phic::checks {

// Holds the board and the waveform to the sensor's limits and to the design's own timing rules, in the
// given modes and across the cycle boundaries between them.
Findings check_electrical(const Design& design, const std::vector<const Mode*>& modes);

// The same for a model with other resistances, looking only at what involves `pins`.
Findings check_electrical(const load::PinModel& model, const std::vector<const Mode*>& modes, PinMask pins);

}  // namespace phic::checks
