#pragma once

#include <optional>

#include "backends/fpga/tables/layout_file.hpp"
#include "backends/target.hpp"

namespace phic::fpga::tables {

struct TableOptions {
  bool writable =
      false;  // the rows may be replaced, so leave room, and keep offsets of counts out of the logic
  std::optional<std::size_t> depth;
  std::optional<unsigned> hold_bits;
  std::optional<unsigned> count_bits;
  std::optional<LayoutFile> layout;  // of a sequencer that exists
};

// The flags that every target with a table takes.
std::vector<TargetFlag> table_flags();
TableOptions table_options(const BuildRequest& request);

struct AssembledTable {
  Table table;
  Layout layout;
  Memory memory;
};

// The design's table, already decoded again and compared with the waveform. Throws a DesignError if it does
// not fit the options.
AssembledTable assemble_table(const Design& design, const TableOptions& options);

// Throws a `target` DesignError for more rows than `depth`.
void require_depth(std::size_t rows, std::optional<std::size_t> depth, Span span, const std::string& help);

}  // namespace phic::fpga::tables
