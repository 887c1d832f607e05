#pragma once

#include <vector>

#include "backends/fpga/tables/table.hpp"

namespace phic::fpga::tables {

// Rows that play one part of a program, not yet joined to what comes before and after.
struct RowFragment {
  std::vector<RowExit> starts;    // where it begins; it plays nothing if none applies
  std::vector<std::size_t> open;  // rows that may be its last

  // What it uses. Whatever surrounds it takes the next counter or link register up.
  std::size_t loop_counters = 0;
  std::size_t links = 0;

  bool always_plays() const { return !starts.empty() && starts.back().needs.empty(); }
};

// Makes rows and the ways between them. Throws a `too-large` DesignError past the limits of table.hpp.
class RowGraph {
 public:
  // `known` holds whenever the row plays, so its exits need not ask.
  RowFragment add(const TableRow& row, const Conditions& known);
  TableRow& operator[](std::size_t row) { return rows_[row]; }

  // Makes `fragment` go on with `next`.
  void extend(RowFragment& fragment, const RowFragment& next);
  // Makes `body` play again while `again` holds.
  void repeat(const RowFragment& body, Condition again);

  // The rows in their final order: each entry's first row, the first row made as the boot row, and all that
  // these lead to.
  std::vector<TableRow> finish(const std::vector<std::size_t>& entry_rows, const Wiring& wiring) &&;

 private:
  // False if the row has no other way out after this one.
  bool connect(std::size_t row, RowExit exit);

  std::vector<TableRow> rows_;
  std::vector<Conditions> known_;
};

}  // namespace phic::fpga::tables
