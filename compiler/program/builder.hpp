#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "compiler/program/program.hpp"

namespace phic::program {

using Ops = std::vector<Op>;

inline Op state_op(State state) { return {.state = state}; }
inline Op loop_op(RoutineId routine, Count count) {
  count.origin = {};
  return {.kind = Op::Kind::loop, .routine = routine, .count = count};
}
// A call for 1, and otherwise a loop. `times` is at least 1.
inline Op repeat_op(RoutineId routine, std::int64_t times) {
  return times == 1 ? Op{.kind = Op::Kind::call, .routine = routine} : loop_op(routine, {.times = times});
}
inline bool is_fixed_loop(const Op& op) {
  return op.kind == Op::Kind::loop && op.count.kind == Count::Kind::fixed;
}

// Collects routines, and gives equal ones the same number.
class ProgramBuilder {
 public:
  RoutineId add(const Ops& ops, const std::string& label = {});
  const Routine& operator[](RoutineId id) const { return routines_[id]; }

  // Appends `op` in the shortest form that it finds: it joins equal states, inlines short calls, and takes
  // a neighbour that is one more pass of a loop into that loop.
  void append(Ops& ops, const Op& op) const;

  // `program` with these routines in place of its own, less those that it does not use.
  Program finish(Program program) const;

 private:
  void append_state(Ops& ops, State state) const;
  void append_passes(Ops& ops, RoutineId routine, std::int64_t times) const;
  void absorb_trailing_pass(Ops& ops) const;

  std::vector<Routine> routines_;
  std::map<Ops, RoutineId> ids_;
};

// For each routine, how many ops and modes refer to it.
std::vector<std::size_t> count_uses(const Program& program);

// The same program with no state over `most_ticks` and no fixed count over `most_times`, which is 2 or more.
Program split_to_fit(const Program& program, Ticks most_ticks, std::int64_t most_times);

// The program with the ops of each routine rewritten. `rewrite` is given an op whose routine is already the
// builder's, and the op as it was.
using Rewrite = std::function<void(ProgramBuilder& builder, Ops& ops, const Op& op, const Op& original)>;
Program rewrite_program(const Program& program, const Rewrite& rewrite);

}  // namespace phic::program
