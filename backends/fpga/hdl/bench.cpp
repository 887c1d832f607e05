#include "backends/fpga/hdl/bench.hpp"

#include <algorithm>
#include <map>

#include "backends/limits.hpp"
#include "compiler/inputs/test_points.hpp"
#include "compiler/program/lines.hpp"

namespace phic::fpga::hdl {
namespace {

class BenchPlanner {
 public:
  BenchPlanner(const Design& design, const TopModule& top) : design_(design), top_(top) {
    plan_.tasks.emplace_back();
    plan_.trigger_periods.assign(design.triggers.size(), 3);
  }

  BenchPlan plan() && {
    const Binding least = inputs::all_at_least(design_);
    const Binding most = inputs::all_at_most(design_);
    plan_.startup = task(design_.startup, least);
    for (std::size_t mode = 0; mode < design_.modes.size(); ++mode) {
      add_run(mode, design_.default_binding(), "");
      add_run(mode, least, ", inputs at their least");
      add_run(mode, most, ", inputs at their most");
    }
    return std::move(plan_);
  }

 private:
  static constexpr program::RoutineId empty_task = 0;

  void add_run(std::size_t mode, const Binding& binding, const std::string& variant) {
    if (!variant.empty() && (binding == design_.default_binding() || !design_.modes[mode].cycle->run_time))
      return;
    BenchRun run{.title = "mode " + std::to_string(mode) + variant,
                 .cycle = task(design_.modes[mode].cycle, binding)};
    for (std::size_t index = 0; index < top_.ports.size(); ++index) {
      const TopPort& port = top_.ports[index];
      if (port.role != TopPort::Role::mode && port.role != TopPort::Role::input) continue;
      const std::int64_t value =
          port.role == TopPort::Role::mode ? static_cast<std::int64_t>(mode) : binding.inputs[port.index];
      run.settings.emplace_back(index, binary_digits(value, port.signal.bits));
    }
    plan_.runs.push_back(run);
  }

  program::RoutineId task(const Node* node, const Binding& binding) {
    const auto key = std::pair(node, node->run_time ? binding : Binding{});
    if (const auto found = tasks_.find(key); found != tasks_.end()) return found->second;
    program::Routine routine;
    if (node->kind == Node::Kind::sequence) {
      for (const Node* child : node->children) add_part(routine, child, binding);
    } else {
      add_part(routine, node, binding);
    }
    if (routine.ops.empty()) return tasks_[key] = empty_task;
    if (routine.ops.size() == 1 && routine.ops[0].kind == program::Op::Kind::call)
      return tasks_[key] = routine.ops[0].routine;
    plan_.tasks.push_back(routine);
    return tasks_[key] = plan_.tasks.size() - 1;
  }

  void add_part(program::Routine& routine, const Node* node, const Binding& binding) {
    if (node->kind == Node::Kind::step) {
      routine.ops.push_back({.state = program::state_of_step(design_, node)});
      routine.ops.back().state.ticks = std::min(node->ticks, limits::test_bench_number);
      return;
    }
    program::Op op{.kind = program::Op::Kind::call};
    if (node->kind == Node::Kind::repeat) {
      op = {.kind = program::Op::Kind::loop,
            .count = {.times = std::min(binding.times(node->count), limits::test_bench_number)}};
      if (node->count.kind == Count::Kind::trigger) op.count = note_trigger_loop(node);
      if (binding.times(node->count) == 0) return;
    }
    op.routine = task(node->kind == Node::Kind::repeat ? node->body() : node, binding);
    if (op.routine != empty_task) routine.ops.push_back(op);
  }

  // The trigger comes seldom enough for the loop to play again.
  Count note_trigger_loop(const Node* loop) {
    Ticks& period = plan_.trigger_periods[loop->count.source];
    period = std::max(period, 3 * std::min(loop->body()->ticks, limits::default_test_bench_ticks / 8) + 1);
    return loop->count;
  }

  const Design& design_;
  const TopModule& top_;
  BenchPlan plan_;
  std::map<std::pair<const Node*, Binding>, program::RoutineId> tasks_;
};

}  // namespace

BenchPlan plan_bench(const Design& design, const TopModule& top) { return BenchPlanner(design, top).plan(); }

}  // namespace phic::fpga::hdl
