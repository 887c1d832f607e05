#pragma once

#include <vector>

#include "compiler/charge/fault.hpp"

namespace phic::charge {

// The sizes by which two faults are found to be on the same rows.
struct RowScale {
  std::int64_t line = 1;     // from the first row of one line to that of the next, at most
  std::int64_t readout = 0;  // the claimed rows that one read gate gives
};

// Leaves out each fault that may be a consequence of one before it.
//
// One mistake spoils rows in several ways. A shift in mid-line cuts that line short, and drops the next row
// into a running register. So a fault is a consequence if it keeps to the rows of an earlier one, give or
// take a line. But if most lines are short, or are wrongly reset, the pixel clocks have a mistake of their
// own.
std::vector<Fault> independent_faults(const std::vector<Fault>& ranked, RowScale scale);

}  // namespace phic::charge
