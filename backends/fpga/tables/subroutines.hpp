#pragma once

#include <optional>
#include <vector>

#include "backends/fpga/tables/table.hpp"
#include "compiler/program/builder.hpp"

namespace phic::fpga::tables {

// A routine cut so that a call costs no tick: each caller has its own row for `first`, which sets the return
// address, and its own row for `last`, which is returned to. Only `core` is shared.
//
// The routine `repeat 100 { a; b; }` of the states a and b is cut into:
//
//   first   a
//   core    b; repeat 98 { a; b; } a
//   last    b
//
// `first` and `last` must always play. So a loop at either end whose count is known only at run time goes
// into `before` or `after`, of which each caller also has its own rows.
struct Subroutine {
  program::Ops before;
  program::State first;
  program::Ops core;
  program::State last;
  program::Ops after;
};

// For each routine, its cut if the style asks for one and it has two states that always play.
std::vector<std::optional<Subroutine>> choose_subroutines(const program::Program& program, CallStyle style);

// About how many rows the program takes with no subroutine. It saturates.
std::size_t rows_without_calls(const program::Program& program);

}  // namespace phic::fpga::tables
