#pragma once

#include <optional>
#include <vector>

#include "sensors/driver_chip.hpp"

// From a driver's figures as its datasheet measures them to those of a ramp behind a resistor.
namespace phic {

// Whichever of min, typ and max the range has.
std::vector<double> stated_figures(const Range& range);

// The column as it would be with no test load: the ramp that, through the column's typical resistance into
// the test load, gives the column's times. Empty if the resistance and the load alone are slower than that.
// With a test load, the column must have all its edge times and resistances.
std::optional<DriverChip::Column> without_test_load(const DriverChip::Output& output,
                                                    DriverChip::Column column);

}  // namespace phic
