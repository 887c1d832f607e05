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

// What lies around a piece of the program.
struct Surroundings {
  std::set<std::size_t> latches;
  std::set<std::size_t> input_counters;
  Conditions known;
  std::string label;
  bool decides = false;  // a loop's pass ends, or a loop may be skipped, where the piece ends
};

// The first of `wired` that equals `wanted` and is not `busy`; a new one if there is none.
template <typename Item>
std::size_t free_wire(std::vector<Item>& wired, const Item& wanted, const std::set<std::size_t>& busy) {
  for (std::size_t index = 0; index < wired.size(); ++index) {
    if (wired[index] == wanted && !busy.contains(index)) return index;
  }
  wired.push_back(wanted);
  return wired.size() - 1;
}

class TableMaker {
 public:
  TableMaker(const Design& design, const program::Program& program, CallStyle style)
      : design_(design), program_(program), subroutines_(choose_subroutines(program, style)) {}

  Table make() && {
    RowPiece boot = place_state({.word = program_.idle, .ticks = 1}, {.label = "(reset)"});
    graph_.extend(boot, place_routine(program_.startup, {.label = "(start-up)"}));
    for (const std::size_t row : boot.open) graph_[row].ends = true;
    std::vector<std::size_t> entry_rows;
    for (std::size_t mode = 0; mode < program_.modes.size(); ++mode) {
      const RowPiece cycle = place_routine(program_.modes[mode], {.label = design_.modes[mode].name});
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
  RowPiece place_state(const program::State& state, const Surroundings& around) {
    return graph_.add({.state = state, .listens = around.latches, .label = around.label}, around.known);
  }

  RowPiece place_ops(const program::Ops& ops, Surroundings around) {
    const bool decides_at_end = around.decides;
    RowPiece piece;
    for (std::size_t index = 0; index < ops.size(); ++index) {
      around.decides = index + 1 == ops.size() ? decides_at_end : begins_with_input_loop(ops[index + 1]);
      graph_.extend(piece, place_op(ops[index], around));
    }
    return piece;
  }

  bool begins_with_input_loop(const program::Op& op) const {
    if (op.kind == program::Op::Kind::state) return false;
    return op.count.kind == Count::Kind::input ||
           begins_with_input_loop(program_.routines[op.routine].ops.front());
  }

  RowPiece place_op(const program::Op& op, const Surroundings& around) {
    if (op.kind == program::Op::Kind::state) return place_state(op.state, around);
    if (op.kind == program::Op::Kind::call) return place_routine(op.routine, around);
    if (op.count.kind == Count::Kind::input) return place_input_loop(op, around);
    if (op.count.kind == Count::Kind::trigger) return place_trigger_loop(op, around);
    return place_fixed_loop(op, around);
  }

  RowPiece place_routine(program::RoutineId id, Surroundings around) {
    const program::Routine& routine = program_.routines[id];
    if (!routine.label.empty() && !around.label.ends_with(routine.label)) {
      around.label = keep_last(around.label + " > " + routine.label, limits::row_label_characters);
    }
    const std::optional<Subroutine>& subroutine = subroutines_[id];
    if (!subroutine) return place_ops(routine.ops, around);
    Surroundings inside = around;
    inside.decides = false;
    RowPiece piece = place_ops(subroutine->before, inside);
    graph_.extend(piece, place_call(id, *subroutine, inside));
    graph_.extend(piece, place_ops(subroutine->after, around));
    return piece;
  }

  RowPiece place_call(program::RoutineId id, const Subroutine& subroutine, const Surroundings& around) {
    RowPiece piece = place_state(subroutine.first, around);
    const std::size_t caller = piece.open.front();
    RowPiece core = shared_core(id, subroutine, around);
    const RowPiece last = place_state(subroutine.last, around);
    graph_[caller].calls = core.links++;
    graph_[caller].link = last.open.front();
    graph_.extend(piece, core);
    graph_.extend(piece, last);
    return piece;
  }

  // Its rows return, so none is open. Callers share it if the same latches and counters are busy around them.
  RowPiece shared_core(program::RoutineId id, const Subroutine& subroutine, const Surroundings& around) {
    const std::set<std::size_t> counters =
        has_input_loop(id) ? around.input_counters : std::set<std::size_t>{};
    const auto key = std::tuple(id, around.latches, counters);
    if (const auto found = cores_.find(key); found != cores_.end()) return found->second;
    RowPiece core = place_ops(subroutine.core, {around.latches, counters, {}, around.label});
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

  RowPiece place_pass(const program::Op& loop, Surroundings around) {
    around.decides = true;
    return place_routine(loop.routine, around);
  }

  RowPiece place_fixed_loop(const program::Op& loop, const Surroundings& around) {
    const program::Ops& pass = program_.routines[loop.routine].ops;
    const bool is_short =
        pass.size() <= limits::peeled_pass_states &&
        std::ranges::count(pass, program::Op::Kind::state, &program::Op::kind) == std::ssize(pass);
    if (around.decides && is_short) {
      // The last pass is written out, so that its rows are free for what must be decided next.
      return place_ops(
          {program::repeat_op(loop.routine, loop.count.times - 1), program::repeat_op(loop.routine, 1)},
          around);
    }
    RowPiece piece = place_pass(loop, around);
    const std::size_t counter = piece.loop_counters++;
    graph_.repeat(piece, {Condition::Kind::fixed_loop, counter});
    for (const std::size_t row : piece.open) graph_[row].counts[counter] = loop.count.times;
    return piece;
  }

  RowPiece place_input_loop(const program::Op& loop, Surroundings around) {
    Count count = loop.count;
    count.times = 0;
    const Condition not_empty{Condition::Kind::not_empty, free_wire(wiring_.input_counters, count, {})};
    const std::size_t counter = free_wire(wiring_.input_counters, count, around.input_counters);
    around.input_counters.insert(counter);
    const bool may_be_empty =
        program::fewest_passes(design_, count) == 0 && around.known.insert(not_empty).second;
    RowPiece piece = place_pass(loop, around);
    graph_.repeat(piece, {Condition::Kind::input_loop, counter});
    if (may_be_empty) {
      for (RowExit& start : piece.starts) start.needs.insert(not_empty);
    }
    return piece;
  }

  RowPiece place_trigger_loop(const program::Op& loop, Surroundings around) {
    const std::size_t latch = free_wire(wiring_.latches, loop.count.source, around.latches);
    around.latches.insert(latch);
    RowPiece piece = place_pass(loop, around);
    graph_.repeat(piece, {Condition::Kind::waiting, latch});
    return piece;
  }

  const Design& design_;
  const program::Program& program_;
  std::vector<std::optional<Subroutine>> subroutines_;
  RowGraph graph_;
  Wiring wiring_;
  std::map<std::tuple<program::RoutineId, std::set<std::size_t>, std::set<std::size_t>>, RowPiece> cores_;
  std::map<program::RoutineId, bool> input_loops_;
};

}  // namespace

Table make_table(const Design& design, const program::Program& program, CallStyle style) {
  return TableMaker(design, program, style).make();
}

}  // namespace phic::fpga::tables
