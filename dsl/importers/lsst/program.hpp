#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dsl/importers/lsst/constants.hpp"
#include "dsl/importers/lsst/syntax.hpp"

// A sequencer file with its names resolved. It points into the File.
namespace phic::lsst {

// One bit for each output.
using Outputs = std::uint32_t;

constexpr bool is_set(Outputs outputs, unsigned bit) { return (outputs >> bit & 1U) != 0; }

struct Table {
  struct Row {
    const Slice* slice = nullptr;
    std::int64_t ticks = 0;
    bool in_ticks = false;  // its duration has no unit
    bool off_grid = false;  // then `ticks` is rounded down
    Outputs outputs = 0;
  };

  const Function* function = nullptr;
  std::size_t id = 0;
  std::vector<unsigned> columns;  // the bits that its slices list
  std::vector<Row> rows;
};

// A function or a subroutine, by its place in the file.
struct Callee {
  bool is_function = false;
  std::size_t index = 0;
};

struct Call {
  const Instruction* instruction = nullptr;
  Comments comments;
  Callee callee;
  const Pointer* through = nullptr;

  std::int64_t times = 1;             // with pointers at their defaults
  const Expression* count = nullptr;  // if it can stay as it is written
  const Pointer* count_pointer = nullptr;
  bool endless = false;
};

// A routine with SET, IF and WHILE carried out.
struct Body {
  const Routine* routine = nullptr;
  std::vector<Call> calls;
  Comments closing;
  std::size_t address = 0;
};

struct Program {
  const File& file;
  Rational tick;
  std::vector<const Clock*> outputs;  // the first clock of each bit
  Outputs idle = 0;
  std::vector<Table> tables;
  std::vector<Body> subroutines;
  std::vector<Body> mains;  // the default first
  std::size_t words = 0;    // of program memory

  std::map<const Pointer*, std::int64_t> counts;
  std::map<const Pointer*, Callee> targets;
  std::map<std::string, Value> unrolled_for;  // the constants that SET, IF and WHILE read
  std::vector<std::size_t> callees_first;     // every subroutine, after those that it calls
};

// The steps of resolve(). Each throws a DesignError.
Table resolve_table(const Program& program, const Function& function, Constants& constants,
                    Diagnostics& diagnostics);
// The calls have their counts, but no callee yet.
Body unroll(Program& program, const Routine& routine, Constants& constants);

// Empty after an error.
std::optional<Program> resolve(const File& file, Diagnostics& diagnostics);

}  // namespace phic::lsst
