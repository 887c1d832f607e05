#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "compiler/design/design.hpp"

// The waveform as logic lines, in the form that every player shares. It knows no field widths.
//
// What all players agree on:
// - After reset the lines are at `idle`. The start-up routine plays once, and then cycle follows cycle.
// - The mode and the inputs are taken just before each cycle, clamped to their ranges, and held for the
// cycle.
// - A trigger loop plays a pass, and ends if its trigger was high at any time since the loop began. What came
//   before the loop is forgotten. (One latch per trigger, cleared when a loop on it begins, does this.)
// - A loop whose pass takes no time, because its own run-time loops are all empty, plays nothing.
namespace phic::program {

using RoutineId = std::size_t;  // index into Program::routines

// The lines for some ticks.
struct State {
  Word word = 0;  // 0 where `keep` is 1
  Word keep = 0;  // lines that stay as they were, since their level depends on what played before
  Ticks ticks = 0;

  Word after(Word before) const { return (before & keep) | word; }
  auto operator<=>(const State&) const = default;
};

struct Op {
  enum class Kind {
    state,  // at least one tick
    call,   // plays `routine` once
    loop,   // plays `routine` as often as `count` says; a fixed count is at least 2
  };

  Kind kind = Kind::state;
  State state;
  RoutineId routine = 0;
  Count count;  // with no origin, so that equal loops compare equal

  auto operator<=>(const Op&) const = default;
};

// A routine of states alone is a pattern.
struct Routine {
  std::vector<Op> ops;
  std::string label;  // the chart, sequence or mode that it came from, if any
};

struct Program {
  // No two are equal, each is in use, and each refers only to earlier ones. Only `startup` may be empty.
  std::vector<Routine> routines;
  Word idle = 0;
  RoutineId startup = 0;
  std::vector<RoutineId> modes;  // one cycle of each of Design::modes
};

enum class Prefer {
  whole_words,  // a state keeps a line only if it must
  fewer_ops,    // or if that lets routines be shared
};

// The design's program, already compared with its waveform.
Program lower(const Design& design, Prefer prefer = Prefer::whole_words);

}  // namespace phic::program
