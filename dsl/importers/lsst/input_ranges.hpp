#pragma once

#include <map>
#include <set>

#include "dsl/importers/lsst/program.hpp"

namespace phic::lsst {

// The ranges of the inputs that repeat pointers become. They are those of the board's registers, narrowed
// only where a mode would otherwise take no time, or more ticks than can be counted.
struct InputRanges {
  struct Range {
    std::int64_t least = 0;
    std::int64_t most = 0;
    const Routine* emptied = nullptr;  // the main that keeps `least` above 0
  };

  std::map<const Pointer*, Range> of;
  std::set<const Routine*> empty_mains;  // those that take no time even at the defaults
};

InputRanges choose_input_ranges(const Program& program, Diagnostics& diagnostics);

}  // namespace phic::lsst
