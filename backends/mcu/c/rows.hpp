#pragma once

#include <string>
#include <vector>

#include "compiler/program/program.hpp"

// The program as the C player reads it. runtime/tg.c says what each kind of row does.
namespace phic::mcu::c {

struct CRow {
  enum class Kind { state, end, repeat, more, fewer, until };

  Kind kind = Kind::end;
  std::uint64_t amount = 0;
  std::size_t link = 0;
  std::size_t source = 0;
  std::string label;  // on the first row of a routine
};

struct CTables {
  std::vector<CRow> rows;
  std::vector<program::State> states;  // with no ticks
  std::size_t startup = 0;
  std::vector<std::size_t> modes;
  std::size_t depth = 1;         // of the loops
  std::uint64_t most_count = 0;  // of ticks or passes, at any value of the inputs
};

// The tables, already decoded and compared with the waveform.
CTables pack_c_tables(const Design& design, const program::Program& program);

}  // namespace phic::mcu::c
