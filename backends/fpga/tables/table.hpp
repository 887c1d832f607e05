#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "compiler/program/program.hpp"

// The program as the FPGA sequencer plays it. Every row takes time and names all the rows that can follow it,
// so no tick is ever spent on control, however many loops end, begin or are skipped at once.
namespace phic::fpga::tables {

// Something that the sequencer knows a clock ahead.
struct Condition {
  enum class Kind {
    fixed_loop,  // the loop on this counter has another pass to play
    input_loop,  // the same, for one of Wiring::input_counters
    waiting,     // this one of Wiring::latches has not seen its trigger
    not_empty,   // this one of Wiring::input_counters counts 1 or more in this cycle
  };

  Kind kind = Kind::fixed_loop;
  std::size_t index = 0;

  auto operator<=>(const Condition&) const = default;
};

using Conditions = std::set<Condition>;

struct RowExit {
  Conditions needs;  // at most one of them is not `not_empty`
  std::size_t target = 0;
};

struct TableRow {
  program::State state;
  std::vector<RowExit> exits;  // the first whose needs all hold is taken

  // If no exit is taken, the cycle ends, or play returns through a link register, or it goes to `next`.
  bool ends = false;
  std::optional<std::size_t> returns;
  std::size_t next = 0;

  std::optional<std::size_t> calls;  // the link register that gets `link`
  std::size_t link = 0;
  std::map<std::size_t, std::int64_t> counts;  // passes, for each fixed loop counter that the exits name
  std::set<std::size_t> listens;               // the latches of the trigger loops around the row
  std::string label;
};

inline bool has_exit_at_end(const std::vector<TableRow>& rows) {
  return std::ranges::any_of(rows, [](const TableRow& row) { return row.ends && !row.exits.empty(); });
}

// One way for a cycle to begin. The first that applies is taken, and entry n begins at row n.
struct CycleEntry {
  std::size_t mode = 0;
  Conditions needs;  // all `not_empty`
};

// The part of a program that is logic, and so cannot change with the rows.
struct Wiring {
  std::vector<Count> input_counters;
  std::vector<std::size_t> latches;  // the trigger of each
  std::vector<CycleEntry> entries;
};

struct Table {
  std::vector<TableRow> rows;
  Wiring wiring;

  // One tick at the idle levels, which is played after reset and leads to the start-up block.
  std::size_t boot_row() const { return wiring.entries.size(); }
};

inline constexpr unsigned most_address_bits = 20;
inline constexpr std::size_t most_exits = 64;

// Which routines are shared, and how much of them.
struct CallStyle {
  std::size_t least_rows = 0;   // a routine that is used twice or more is called if it would take this many
  std::size_t tail_states = 1;  // each caller has its own rows for the last ones, on which it can decide
};

// Throws a `too-large` DesignError.
Table make_table(const Design& design, const program::Program& program, CallStyle style);

}  // namespace phic::fpga::tables
