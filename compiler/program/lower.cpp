#include <map>
#include <optional>
#include <utility>

#include "compiler/limits.hpp"
#include "compiler/program/builder.hpp"
#include "compiler/program/known.hpp"
#include "compiler/program/lines.hpp"
#include "compiler/program/verify.hpp"

namespace phic::program {
namespace {

struct Lowered {
  RoutineId routine = 0;
  KnownLines exit;
};

Program inline_single_calls(const Program& program) {
  const std::vector<std::size_t> uses = count_uses(program);
  return rewrite_program(program, [&](ProgramBuilder& builder, Ops& ops, const Op& op, const Op& original) {
    if (op.kind != Op::Kind::call || uses[original.routine] > 1) return builder.append(ops, op);
    for (const Op& each : builder[op.routine].ops) builder.append(ops, each);
  });
}

// Lowers each node once for each way in which it is entered.
class Lowering {
 public:
  // It does not follow the levels of the `untracked` lines: a state that does not set one keeps it.
  Lowering(const Design& design, Word untracked, std::size_t budget)
      : design_(design), untracked_(untracked), budget_(budget) {}

  // Empty if it takes more variants than the budget.
  std::optional<Program> run() {
    Program program{.idle = design_.word(design_.idle())};
    const Lowered startup = lower_node(design_.startup, {program.idle, 0});
    program.startup = startup.routine;
    // A cycle may follow the start-up block or a cycle of any mode.
    KnownLines entry = startup.exit;
    for (std::optional<KnownLines> tried; tried != entry;) {
      tried = entry;
      program.modes.clear();
      for (const Mode& mode : design_.modes) {
        const Lowered cycle = lower_node(mode.cycle, *tried);
        program.modes.push_back(cycle.routine);
        entry = entry.or_else(cycle.exit);
      }
    }
    if (over_budget()) return std::nullopt;
    return inline_single_calls(builder_.finish(program));
  }

  std::size_t variants() const { return done_.size(); }

 private:
  bool over_budget() const { return variants() > budget_; }

  Lowered lower_node(const Node* node, KnownLines entry) {
    entry = {entry.values & ~untracked_, entry.unknown | untracked_};
    if (const auto found = done_.find({node, entry}); found != done_.end()) return found->second;
    if (over_budget()) return {builder_.add({}), entry};
    Ops ops;
    KnownLines lines = entry;
    if (node->kind == Node::Kind::step) {
      const State step = state_of_step(design_, node);
      lines = {step.after(entry.values), step.keep & entry.unknown};
      ops.push_back(state_op({lines.values, lines.unknown, step.ticks}));
    } else if (node->kind == Node::Kind::repeat) {
      lines = lower_repeat(ops, node, entry);
    } else {
      for (const Node* child : node->children) {
        const Lowered part = lower_node(child, lines);
        builder_.append(ops, repeat_op(part.routine, 1));
        lines = part.exit;
      }
    }
    return done_[{node, entry}] = {builder_.add(ops, node->label), lines};
  }

  // Every pass but the first is entered alike, since a pass leaves a line as it was or at one level.
  KnownLines lower_repeat(Ops& ops, const Node* node, KnownLines entry) {
    const Count& count = node->count;
    if (most_passes(design_, count) == 0) return entry;
    const Lowered first = lower_node(node->body(), entry);
    if (count.kind == Count::Kind::fixed) {
      const RoutineId later = lower_node(node->body(), first.exit).routine;
      if (later != first.routine) builder_.append(ops, repeat_op(first.routine, 1));
      builder_.append(ops, repeat_op(later, later == first.routine ? count.times : count.times - 1));
      return first.exit;
    }
    const KnownLines either = entry.or_else(first.exit);
    builder_.append(ops, loop_op(lower_node(node->body(), either).routine, count));
    return fewest_passes(design_, count) == 0 ? either : first.exit;
  }

  const Design& design_;
  Word untracked_;
  std::size_t budget_;
  ProgramBuilder builder_;
  std::map<std::pair<const Node*, KnownLines>, Lowered> done_;
};

std::size_t op_total(const Program& program) {
  std::size_t ops = 0;
  for (const Routine& routine : program.routines) ops += routine.ops.size();
  return ops;
}

}  // namespace

Program lower(const Design& design, Prefer prefer) {
  // Whole words suit players best, but a short source can hold 2^64 of them. Then the states keep all lines.
  Lowering relative(design, all_lines(design), SIZE_MAX);
  Program program = relative.run().value_or(Program{});
  const std::size_t budget =
      limits::lowered_variants + limits::lowered_variants_per_node * relative.variants();
  if (std::optional<Program> whole_words = Lowering(design, 0, budget).run())
    program = std::move(*whole_words);

  // A slow line, such as a frame's sync, doubles every routine that plays at both of its levels.
  if (prefer == Prefer::fewer_ops && relative.variants() <= limits::slow_line_search_nodes) {
    Word untracked = 0;
    for (const Line& line : design.lines) {
      std::optional<Program> tried = Lowering(design, untracked | Word{1} << line.bit, budget).run();
      if (!tried || 100 * op_total(*tried) > (100 - limits::slow_line_saving_percent) * op_total(program))
        continue;
      untracked |= Word{1} << line.bit;
      program = std::move(*tried);
    }
  }
  verify_program(design, program);
  return program;
}

}  // namespace phic::program
