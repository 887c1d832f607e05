#pragma once

#include "backends/fpga/tables/table.hpp"

namespace phic::fpga::tables {

// Follows the rows as the sequencer would, playing each loop's pass and each subroutine only once, and
// compares the result with the waveform. A difference throws a std::logic_error.
void verify_table(const Design& design, const Table& table);

}  // namespace phic::fpga::tables
