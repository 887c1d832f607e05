#include "backends/fpga/tables/subroutines.hpp"

#include <algorithm>

#include "backends/limits.hpp"

namespace phic::fpga::tables {
namespace {

// Ops, cut around one state that always plays.
struct CutOps {
  program::Ops before;
  program::State state;
  program::Ops after;
};

enum class CutEnd { front, back };

class RoutineCutter {
 public:
  explicit RoutineCutter(const program::Program& program) : program_(program) {
    for (const program::Routine& routine : program.routines) {
      always_plays_.push_back(
          std::ranges::any_of(routine.ops, [&](const program::Op& op) { return always_plays(op); }));
    }
  }

  std::optional<Subroutine> cut(const program::Routine& routine, std::size_t tail_states) const {
    const std::optional<CutOps> front = cut_at(routine.ops, CutEnd::front);
    if (!front) return std::nullopt;
    const std::optional<CutOps> back = cut_at(front->after, CutEnd::back);
    if (!back) return std::nullopt;
    Subroutine parts{front->before, front->state, back->before, back->state, back->after};
    for (std::size_t states = 1; states < tail_states; ++states) {
      const std::optional<CutOps> more = cut_at(parts.core, CutEnd::back);
      if (!more) break;
      parts.after.insert(parts.after.begin(), program::state_op(parts.last));
      parts.after.insert(parts.after.begin(), more->after.begin(), more->after.end());
      parts.last = more->state;
      parts.core = more->before;
    }
    return parts;
  }

 private:
  bool always_plays(const program::Op& op) const {
    return op.kind == program::Op::Kind::state ||
           (op.count.kind == Count::Kind::fixed && always_plays_[op.routine]);
  }

  std::optional<CutOps> cut_at(const program::Ops& ops, CutEnd end) const {
    for (std::ptrdiff_t step = 0; step < std::ssize(ops); ++step) {
      const auto op = end == CutEnd::front ? ops.begin() + step : ops.end() - 1 - step;
      if (!always_plays(*op)) continue;
      CutOps parts = cut_inside(*op, end);
      parts.before.insert(parts.before.begin(), ops.begin(), op);
      parts.after.insert(parts.after.end(), op + 1, ops.end());
      return parts;
    }
    return std::nullopt;
  }

  CutOps cut_inside(const program::Op& op, CutEnd end) const {
    if (op.kind == program::Op::Kind::state) return {.state = op.state};
    CutOps parts = cut_at(program_.routines[op.routine].ops, end).value_or(CutOps{});
    if (op.kind == program::Op::Kind::loop) {
      const program::Op other_passes = program::repeat_op(op.routine, op.count.times - 1);
      if (end == CutEnd::front) parts.after.push_back(other_passes);
      if (end == CutEnd::back) parts.before.insert(parts.before.begin(), other_passes);
    }
    return parts;
  }

  const program::Program& program_;
  std::vector<bool> always_plays_;  // the routine has a state that always plays
};

std::vector<std::size_t> inlined_sizes(const program::Program& program) {
  std::vector<std::size_t> sizes;
  for (const program::Routine& routine : program.routines) {
    std::size_t size = 0;
    for (const program::Op& op : routine.ops)
      size += op.kind == program::Op::Kind::state ? 1 : sizes[op.routine];
    sizes.push_back(std::min(size, limits::inlined_rows));
  }
  return sizes;
}

}  // namespace

std::vector<std::optional<Subroutine>> choose_subroutines(const program::Program& program, CallStyle style) {
  const std::vector<std::size_t> uses = program::count_uses(program);
  const std::vector<std::size_t> sizes = inlined_sizes(program);
  const RoutineCutter cutter(program);
  std::vector<std::optional<Subroutine>> subroutines(uses.size());
  for (program::RoutineId id = 0; id < uses.size(); ++id) {
    if (uses[id] >= 2 && sizes[id] >= style.least_rows)
      subroutines[id] = cutter.cut(program.routines[id], style.tail_states);
  }
  return subroutines;
}

std::size_t rows_without_calls(const program::Program& program) {
  const std::vector<std::size_t> sizes = inlined_sizes(program);
  std::size_t rows = sizes[program.startup];
  for (const program::RoutineId mode : program.modes) rows += sizes[mode];
  return rows;
}

}  // namespace phic::fpga::tables
