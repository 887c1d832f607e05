#pragma once

#include <cstdint>
#include <vector>

#include "compiler/design/design.hpp"

// The waveform for players that count CPU cycles. Unlike a Program (program.hpp), it has every call inlined,
// a state ends only where a line may change, and each state knows the source of its edge.
namespace phic::program {

using Cycles = std::int64_t;

struct TimedState {
  Word word = 0;     // 0 where `keep` is 1
  Word keep = 0;     // lines whose level depends on what played before
  Word changes = 0;  // lines that may change as it begins; none makes it a hold
  Cycles cycles = 0;
  const Node* step = nullptr;  // whose settings make the changes
};

struct ScheduleItem;
using CycleSchedule = std::vector<ScheduleItem>;

struct ScheduleItem {
  enum class Kind {
    state,
    arm,  // trigger `count.source` forgets what came before
    loop,
  };

  Kind kind = Kind::state;
  TimedState state;
  Count count;
  // Passes. A trigger loop with `fewest` 0 polls its trigger before its first pass too.
  std::int64_t fewest = 0;
  std::int64_t most = 0;
  CycleSchedule body;  // never takes no time

  bool is_state() const { return kind == Kind::state; }
  bool is_hold() const { return is_state() && state.changes == 0; }
  bool is_fixed_loop() const { return kind == Kind::loop && count.kind == Count::Kind::fixed; }
  // For a loop of which one pass has been peeled off.
  void drop_pass();
};

// Thrown when a schedule outgrows anything that a microcontroller could hold.
struct ScheduleTooLarge {};

// These keep a schedule short: a hold joins the state before it, and a loop of one pass becomes its body.
void append_item(CycleSchedule& schedule, ScheduleItem item);
void append_schedule(CycleSchedule& schedule, const CycleSchedule& more);
void append_loop(CycleSchedule& schedule, ScheduleItem loop);

ScheduleItem fixed_loop_of(CycleSchedule body, std::int64_t times);

// Loop rotation. A player counts and branches in the last state of a pass, so that state should be the
// longest. With each state's cycles after its name:
//
//   loop 100 { A:2  B:20  C:1 }                     the branch must fit into 1 cycle
//   A:2  B:20  loop 99 { C:1  A:2  B:20 }  C:1      the same waveform, and the branch has 20
//
// The peeled pass also keeps nested loops from starting or ending in the same state. A loop is left alone if
// it may play fewer than 2 passes, or if its last state already has `enough` cycles.
CycleSchedule with_loops_rotated(const CycleSchedule& schedule, Cycles enough);

// Throws ScheduleTooLarge on overflow.
Cycles cycles_times(Cycles cycles, std::int64_t times);

}  // namespace phic::program
