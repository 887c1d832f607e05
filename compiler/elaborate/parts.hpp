#pragma once

#include "compiler/elaborate/context.hpp"

// The sensor and the driver chips, from the library or from the user's own files.
namespace phic::elaborate {

void load_parts(Context& context);

// The sensor's `temperature` and `code`. A code gives its pin a bias, if the drive has not.
void state_sensor_conditions(Context& context);
// The supplies and the temperature that each `driver` statement gives.
void state_driver_conditions(Context& context);

}  // namespace phic::elaborate
