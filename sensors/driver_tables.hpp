#pragma once

#include "sensors/driver_chip.hpp"
#include "sensors/yaml_tree.hpp"

namespace phic {

// Adds the rows of a driver file's `tables` to a chip whose supplies are known.
void read_driver_tables(const YamlNode& tables, DriverChip& chip);

}  // namespace phic
