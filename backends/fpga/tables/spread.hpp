#pragma once

#include <vector>

#include "backends/fpga/tables/table.hpp"

namespace phic::fpga::tables {

// Rows whose addresses are not final yet. A row that is split off later takes the place of its source.
struct LooseRows {
  std::vector<TableRow> rows;
  std::vector<std::size_t> places;  // for each row, what it is sorted by

  std::size_t add_beside(std::size_t source, const TableRow& row) {
    places.push_back(places[source]);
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

// The row with the most exits sets the width of all rows and the speed of the sequencer. Where the ticks
// before a row have nothing to decide, this moves its exits to them, and copies the ticks between for each
// outcome. `roots` are entered from outside. Rows that end a cycle lose all their exits, if they take inputs.
void spread_exits(LooseRows& loose, const std::vector<std::size_t>& roots, bool has_inputs);

// The sequencer picks a row's exit at the row's first tick. Where that reads a trigger, or with `samples`
// ends a cycle, the last tick becomes a row of its own, so that the latency is fixed.
void split_off_sampling_ticks(LooseRows& loose, bool samples);

}  // namespace phic::fpga::tables
