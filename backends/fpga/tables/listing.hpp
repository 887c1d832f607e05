#pragma once

#include "backends/fpga/tables/assemble.hpp"

namespace phic::fpga::tables {

// What a row does, in words: "2 ticks; to 13 if loop0 (708 passes); else to 16".
std::string row_meaning(const TableRow& row);

// NAME.lst and NAME.layout, and the table's sizes.
BuildResult describe_table(const Design& design, const std::string& name, const AssembledTable& assembled);

// "58 rows of 32 bits, 232 bytes".
std::string memory_size_text(const Memory& memory);

}  // namespace phic::fpga::tables
