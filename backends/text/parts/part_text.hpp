#pragma once

#include <string>
#include <vector>

#include "sensors/driver_chip.hpp"
#include "sensors/sensor.hpp"

// What phic knows of a part, as text to read beside its datasheet.
namespace phic::text::parts {

// `variants` is the sensor under every choice of its options, the default first.
std::string sensor_text(const std::vector<Sensor>& variants);
std::string driver_text(const DriverChip& chip);

}  // namespace phic::text::parts
