#pragma once

#include <vector>

#include "backends/fpga/tables/table.hpp"

namespace phic::fpga::tables {

// Rows whose addresses are not final yet. A row that is split off later takes the place of its source.
struct UnplacedRows {
  std::vector<TableRow> rows;
  std::vector<std::size_t> sort_keys;  // for each row, what it is sorted by

  std::size_t add_beside(std::size_t source, const TableRow& row) {
    sort_keys.push_back(sort_keys[source]);
    rows.push_back(row);
    return rows.size() - 1;
  }
};

// Calls `visit` with each address in a row.
template <typename Row, typename Visit>
void for_each_address(Row& row, const Visit& visit) {
  for (auto& exit : row.exits) visit(exit.target);
  if (!row.ends && !row.returns) visit(row.next);
  if (row.calls) visit(row.link);
}

// The row with the most exits sets the width of all rows and the speed of the sequencer. So exits are moved
// to earlier ticks that have none. Here two nested loops end in row B:
//
//   B   2 ticks; to A if loop0; to P if loop1; else to N
//
// The first exit moves to B's first tick, and the second tick is copied for each outcome:
//
//   B   1 tick; to B1 if loop0; else to B2
//   B1  1 tick; to A
//   B2  1 tick; to P if loop1; else to N
//
// `roots` are entered from outside. Rows that end a cycle lose all their exits, if they take inputs.
void hoist_exits(UnplacedRows& unplaced, const std::vector<std::size_t>& roots, bool has_inputs);

// The sequencer picks a row's exit at the row's first tick. Where that reads a trigger, or with `samples`
// ends a cycle, the last tick becomes a row of its own, so that the latency is fixed.
void split_off_sampling_ticks(UnplacedRows& unplaced, bool samples);

}  // namespace phic::fpga::tables
