#pragma once

#include <vector>

#include "compiler/charge/delivery.hpp"
#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::charge {

struct ChargeFindings {
  Diagnostics diagnostics;
  std::vector<Delivery> deliveries;  // of the modes that claim a picture and could be followed
};

// Follows the picture's charge through the sensor, for every value of the inputs: the rules `transfer`,
// `readout`, `shutter` and `sampling`.
ChargeFindings check_charge(const Design& design, const std::vector<const Mode*>& modes);

}  // namespace phic::charge
