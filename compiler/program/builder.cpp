#include "compiler/program/builder.hpp"

#include <algorithm>

#include "compiler/limits.hpp"

namespace phic::program {
namespace {

// Adds unless the sum overflows, as it can inside a loop that by default plays nothing.
bool add_if_it_fits(std::int64_t& sum, std::int64_t more) {
  std::int64_t result = 0;
  if (__builtin_add_overflow(sum, more, &result)) return false;
  sum = result;
  return true;
}

bool is_same_word(const Op& a, const Op& b) {
  return a.kind == Op::Kind::state && b.kind == Op::Kind::state && a.state.word == b.state.word &&
         a.state.keep == b.state.keep;
}

// Takes `pass` off the end of `ops` if it is there. Its first state may be the end of a longer one.
bool remove_last_pass(Ops& ops, const Ops& pass) {
  if (ops.size() < pass.size() || !std::equal(pass.rbegin(), pass.rend() - 1, ops.rbegin())) return false;
  const std::size_t start = ops.size() - pass.size();
  const bool longer = is_same_word(ops[start], pass.front()) && ops[start].state.ticks > pass[0].state.ticks;
  if (!longer && ops[start] != pass.front()) return false;
  if (longer) ops[start].state.ticks -= pass.front().state.ticks;
  ops.resize(longer ? start + 1 : start);
  return true;
}

void append_split_loop(ProgramBuilder& builder, Ops& ops, RoutineId body, std::int64_t times,
                       std::int64_t most) {
  if (times > most) {
    append_split_loop(builder, ops, builder.add({repeat_op(body, most)}), times / most, most);
    times %= most;
  }
  if (times > 0) ops.push_back(repeat_op(body, times));
}

}  // namespace

RoutineId ProgramBuilder::add(const Ops& ops, const std::string& label) {
  const bool is_alias = ops.size() == 1 && ops.front().kind == Op::Kind::call;
  const RoutineId id = is_alias ? ops.front().routine : ids_.try_emplace(ops, routines_.size()).first->second;
  if (id == routines_.size()) routines_.push_back({.ops = ops});
  if (routines_[id].label.empty()) routines_[id].label = label;
  return id;
}

void ProgramBuilder::append(Ops& ops, const Op& op) const {
  if (op.kind == Op::Kind::state) {
    append_state(ops, op.state);
  } else if (op.count.kind == Count::Kind::fixed) {
    append_passes(ops, op.routine, op.kind == Op::Kind::call ? 1 : op.count.times);
  } else if (!routines_[op.routine].ops.empty()) {
    ops.push_back(op);
  }
  absorb_trailing_pass(ops);
}

void ProgramBuilder::append_state(Ops& ops, State state) const {
  if (!ops.empty() && ops.back().kind == Op::Kind::state) {
    State& last = ops.back().state;
    const bool changes_nothing = state.after(last.word) == last.word && (last.keep & ~state.keep) == 0;
    if (changes_nothing && add_if_it_fits(last.ticks, state.ticks)) return;
  }
  ops.push_back(state_op(state));
}

void ProgramBuilder::append_passes(Ops& ops, RoutineId routine, std::int64_t times) const {
  const Ops& pass = routines_[routine].ops;
  if (pass.empty()) return;
  if (pass.size() == 1 && (pass.front().kind == Op::Kind::state || is_fixed_loop(pass.front()))) {
    Op whole = pass.front();
    std::int64_t& amount = whole.kind == Op::Kind::state ? whole.state.ticks : whole.count.times;
    if (!__builtin_mul_overflow(amount, times, &amount)) return append(ops, whole);
  }
  if (times == 1 && pass.size() <= limits::inlined_call_ops) {
    for (const Op& each : pass) append(ops, each);
    return;
  }
  while (times < INT64_MAX && remove_last_pass(ops, pass)) ++times;
  if (!ops.empty() && ops.back().kind != Op::Kind::state && ops.back().count.kind == Count::Kind::fixed &&
      ops.back().routine == routine &&
      add_if_it_fits(times, std::max<std::int64_t>(ops.back().count.times, 1))) {
    ops.pop_back();
  }
  ops.push_back(repeat_op(routine, times));
}

void ProgramBuilder::absorb_trailing_pass(Ops& ops) const {
  for (std::size_t length = 1; length < ops.size() && length <= limits::absorbed_pass_ops; ++length) {
    Op& loop = ops[ops.size() - 1 - length];
    if (!is_fixed_loop(loop)) continue;
    const Ops& pass = routines_[loop.routine].ops;
    if (pass.size() == length && std::equal(pass.rbegin(), pass.rend(), ops.rbegin()) &&
        add_if_it_fits(loop.count.times, 1)) {
      ops.resize(ops.size() - length);
      return;
    }
  }
}

Program ProgramBuilder::finish(Program program) const {
  program.routines = routines_;
  const std::vector<std::size_t> uses = count_uses(program);
  program.routines.clear();
  std::vector<RoutineId> ids(routines_.size());
  for (RoutineId id = 0; id < routines_.size(); ++id) {
    if (uses[id] == 0) continue;
    ids[id] = program.routines.size();
    for (Op& op : program.routines.emplace_back(routines_[id]).ops) {
      if (op.kind != Op::Kind::state) op.routine = ids[op.routine];
    }
  }
  program.startup = ids[program.startup];
  for (RoutineId& mode : program.modes) mode = ids[mode];
  return program;
}

std::vector<std::size_t> count_uses(const Program& program) {
  std::vector<std::size_t> uses(program.routines.size());
  ++uses[program.startup];
  for (const RoutineId mode : program.modes) ++uses[mode];
  for (RoutineId id = uses.size(); id-- > 0;) {
    if (uses[id] == 0) continue;
    for (const Op& op : program.routines[id].ops) {
      if (op.kind != Op::Kind::state) ++uses[op.routine];
    }
  }
  return uses;
}

Program rewrite_program(const Program& program, const Rewrite& rewrite) {
  ProgramBuilder builder;
  std::vector<RoutineId> ids;
  for (const Routine& routine : program.routines) {
    Ops ops;
    for (const Op& original : routine.ops) {
      Op op = original;
      if (op.kind != Op::Kind::state) op.routine = ids[op.routine];
      rewrite(builder, ops, op, original);
    }
    ids.push_back(builder.add(ops, routine.label));
  }
  Program result{.idle = program.idle, .startup = ids[program.startup]};
  for (const RoutineId mode : program.modes) result.modes.push_back(ids[mode]);
  return builder.finish(result);
}

Program split_to_fit(const Program& program, Ticks most_ticks, std::int64_t most_times) {
  return rewrite_program(program, [&](ProgramBuilder& builder, Ops& ops, const Op& op, const Op&) {
    if (is_fixed_loop(op)) return append_split_loop(builder, ops, op.routine, op.count.times, most_times);
    if (op.kind != Op::Kind::state || op.state.ticks <= most_ticks) return ops.push_back(op);
    const Op full = state_op({op.state.word, op.state.keep, most_ticks});
    const std::int64_t times = op.state.ticks / most_ticks;
    const Ticks rest = op.state.ticks % most_ticks;
    if (times == 1) ops.push_back(full);
    if (times > 1) append_split_loop(builder, ops, builder.add({full}), times, most_times);
    if (rest > 0) ops.push_back(state_op({op.state.word, op.state.keep, rest}));
  });
}

}  // namespace phic::program
