#pragma once

#include "backends/fpga/tables/assemble.hpp"

namespace phic::fpga::tables {

// One chart, sequence or cycle with no loops, for a player of the user's own.
struct FlatTable {
  Memory memory;
  std::string listing;
  std::vector<std::string> notes;  // what it leaves out
};

enum class FlatRows { per_tick, per_run };

// It starts from the levels that the start-up block leaves. Throws a DesignError if it is empty or too large.
FlatTable flat_table(const Design& design, const Node* block, FlatRows rows, const TableOptions& options);

}  // namespace phic::fpga::tables
