#pragma once

#include <string>
#include <vector>

#include "compiler/checks/limit_checker.hpp"

// Holds a sum of the board's voltages to a range.
namespace phic::checks {

// What a board makes of one row of a sensor's operating conditions.
struct RowVoltage {
  Stated sum;
  const VoltageLimit::Term* missing = nullptr;  // the design has no such rail or level
  std::string unknown_bias;                     // a pin whose bias would change the sum

  bool is_known() const { return missing == nullptr && unknown_bias.empty(); }
};

// Each switched rail is at its level in `rails`.
RowVoltage row_voltage(const Design& design, const VoltageLimit& row, Levels rails = {});
// Those that the row names.
std::vector<PinId> switched_rails(const Design& design, const VoltageLimit& row);
Limit limit_of_row(const VoltageLimit& row);

// With `absolute`, of the value's size.
Extent voltage_extent(const Uncertain& value, bool absolute);
// True unless the limit is broken. A limit of one speed is compared under each of `tables`.
bool check_voltage(LimitChecker& checker, Limit limit, const Stated& stated, bool absolute = false,
                   const std::vector<When>& tables = std::vector<When>(1));
// Adds a label and help.
void explain_voltage(const Uncertain& value, const Range& range, Diagnostic& found);

}  // namespace phic::checks
