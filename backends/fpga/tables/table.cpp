#include "backends/fpga/tables/table.hpp"

#include <algorithm>
#include <utility>

#include "backends/fpga/tables/row_graph.hpp"
#include "backends/fpga/tables/subroutines.hpp"
#include "backends/limits.hpp"
#include "backends/printable.hpp"
#include "compiler/program/lines.hpp"

namespace phic::fpga::tables {
namespace {

// What the enclosing loops and routines mean for the part that is being placed.
struct PlacementContext {
  std::set<std::size_t> latches;
  std::set<std::size_t> input_counters;
  Conditions known;
  std::string label;
  bool decides = false;  // a loop's pass ends, or a loop may be skipped, where the part ends
};

// The first of `allocated` that equals `wanted` and is not `busy`; a new one if there is none.
template <typename Item>
std::size_t allocate(std::vector<Item>& allocated, const Item& wanted, const std::set<std::size_t>& busy) {
  for (std::size_t index = 0; index < allocated.size(); ++index) {
    if (allocated[index] == wanted && !busy.contains(index)) return index;
  }
  allocated.push_back(wanted);
  return allocated.size() - 1;
}

class TableMaker {
 public:
  TableMaker(const Design& design, const program::Program& program, CallStyle style)
      : design_(design), program_(program), subroutines_(choose_subroutines(program, style)) {}

  Table make() && {
    RowFragment boot = place_state({.word = program_.idle, .ticks = 1}, {.label = "(reset)"});
    graph_.extend(boot, place_routine(program_.startup, {.label = "(start-up)"}));
    for (const std::size_t row : boot.open) graph_[row].ends = true;
    std::vector<std::size_t> entry_rows;
    for (std::size_t mode = 0; mode < program_.modes.size(); ++mode) {
      const RowFragment cycle = place_routine(program_.modes[mode], {.label = design_.modes[mode].name});
      for (const std::size_t row : cycle.open) graph_[row].ends = true;
      for (const RowExit& start : cycle.starts) {
        wiring_.entries.push_back({mode, start.needs});
        entry_rows.push_back(start.target);
      }
      wiring_.entries.back().needs.clear();  // no cycle is empty
    }
    return {std::move(graph_).finish(entry_rows, wiring_), wiring_};
  }

 private:
  RowFragment place_state(const program::State& state, const PlacementContext& context) {
    return graph_.add({.state = state, .listens = context.latches, .label = context.label}, context.known);
  }

  RowFragment place_ops(const program::Ops& ops, PlacementContext context) {
    const bool decides_at_end = context.decides;
    RowFragment fragment;
    for (std::size_t index = 0; index < ops.size(); ++index) {
      context.decides = index + 1 == ops.size() ? decides_at_end : begins_with_input_loop(ops[index + 1]);
      graph_.extend(fragment, place_op(ops[index], context));
    }
    return fragment;
  }

  bool begins_with_input_loop(const program::Op& op) const {
    if (op.kind == program::Op::Kind::state) return false;
    return op.count.kind == Count::Kind::input ||
           begins_with_input_loop(program_.routines[op.routine].ops.front());
  }

  RowFragment place_op(const program::Op& op, const PlacementContext& context) {
    if (op.kind == program::Op::Kind::state) return place_state(op.state, context);
    if (op.kind == program::Op::Kind::call) return place_routine(op.routine, context);
    if (op.count.kind == Count::Kind::input) return place_input_loop(op, context);
    if (op.count.kind == Count::Kind::trigger) return place_trigger_loop(op, context);
    return place_fixed_loop(op, context);
  }

  RowFragment place_routine(program::RoutineId id, PlacementContext context) {
    const program::Routine& routine = program_.routines[id];
    if (!routine.label.empty() && !context.label.ends_with(routine.label)) {
      context.label = keep_last(context.label + " > " + routine.label, limits::row_label_characters);
    }
    const std::optional<Subroutine>& subroutine = subroutines_[id];
    if (!subroutine) return place_ops(routine.ops, context);
    PlacementContext inside = context;
    inside.decides = false;
    RowFragment fragment = place_ops(subroutine->before, inside);
    graph_.extend(fragment, place_call(id, *subroutine, inside));
    graph_.extend(fragment, place_ops(subroutine->after, context));
    return fragment;
  }

  RowFragment place_call(program::RoutineId id, const Subroutine& subroutine,
                         const PlacementContext& context) {
    RowFragment fragment = place_state(subroutine.first, context);
    const std::size_t caller = fragment.open.front();
    RowFragment core = shared_core(id, subroutine, context);
    const RowFragment last = place_state(subroutine.last, context);
    graph_[caller].calls = core.links++;
    graph_[caller].link = last.open.front();
    graph_.extend(fragment, core);
    graph_.extend(fragment, last);
    return fragment;
  }

  // Its rows return, so none is open. Callers share it if the same latches and counters are busy around them.
  RowFragment shared_core(program::RoutineId id, const Subroutine& subroutine,
                          const PlacementContext& context) {
    const std::set<std::size_t> counters =
        has_input_loop(id) ? context.input_counters : std::set<std::size_t>{};
    const auto key = std::tuple(id, context.latches, counters);
    if (const auto found = cores_.find(key); found != cores_.end()) return found->second;
    RowFragment core = place_ops(subroutine.core, {context.latches, counters, {}, context.label});
    for (const std::size_t row : std::exchange(core.open, {})) graph_[row].returns = core.links;
    return cores_[key] = core;
  }

  bool has_input_loop(program::RoutineId id) {
    if (const auto found = input_loops_.find(id); found != input_loops_.end()) return found->second;
    const bool has = std::ranges::any_of(program_.routines[id].ops, [&](const program::Op& op) {
      return op.kind != program::Op::Kind::state &&
             (op.count.kind == Count::Kind::input || has_input_loop(op.routine));
    });
    return input_loops_[id] = has;
  }

  RowFragment place_pass(const program::Op& loop, PlacementContext context) {
    context.decides = true;
    return place_routine(loop.routine, context);
  }

  RowFragment place_fixed_loop(const program::Op& loop, const PlacementContext& context) {
    const program::Ops& pass = program_.routines[loop.routine].ops;
    const bool is_short =
        pass.size() <= limits::peeled_pass_states &&
        std::ranges::count(pass, program::Op::Kind::state, &program::Op::kind) == std::ssize(pass);
    if (context.decides && is_short) {
      // The last pass is written out, so that its rows are free for what must be decided next.
      return place_ops(
          {program::repeat_op(loop.routine, loop.count.times - 1), program::repeat_op(loop.routine, 1)},
          context);
    }
    RowFragment fragment = place_pass(loop, context);
    const std::size_t counter = fragment.loop_counters++;
    graph_.repeat(fragment, {Condition::Kind::fixed_loop, counter});
    for (const std::size_t row : fragment.open) graph_[row].counts[counter] = loop.count.times;
    return fragment;
  }

  RowFragment place_input_loop(const program::Op& loop, PlacementContext context) {
    Count count = loop.count;
    count.times = 0;
    const Condition not_empty{Condition::Kind::not_empty, allocate(wiring_.input_counters, count, {})};
    const std::size_t counter = allocate(wiring_.input_counters, count, context.input_counters);
    context.input_counters.insert(counter);
    const bool may_be_empty =
        program::fewest_passes(design_, count) == 0 && context.known.insert(not_empty).second;
    RowFragment fragment = place_pass(loop, context);
    graph_.repeat(fragment, {Condition::Kind::input_loop, counter});
    if (may_be_empty) {
      for (RowExit& start : fragment.starts) start.needs.insert(not_empty);
    }
    return fragment;
  }

  RowFragment place_trigger_loop(const program::Op& loop, PlacementContext context) {
    const std::size_t latch = allocate(wiring_.latches, loop.count.source, context.latches);
    context.latches.insert(latch);
    RowFragment fragment = place_pass(loop, context);
    graph_.repeat(fragment, {Condition::Kind::waiting, latch});
    return fragment;
  }

  const Design& design_;
  const program::Program& program_;
  std::vector<std::optional<Subroutine>> subroutines_;
  RowGraph graph_;
  Wiring wiring_;
  std::map<std::tuple<program::RoutineId, std::set<std::size_t>, std::set<std::size_t>>, RowFragment> cores_;
  std::map<program::RoutineId, bool> input_loops_;
};

}  // namespace

Table make_table(const Design& design, const program::Program& program, CallStyle style) {
  return TableMaker(design, program, style).make();
}

}  // namespace phic::fpga::tables
