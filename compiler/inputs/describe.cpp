#include "compiler/inputs/describe.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::inputs {
namespace {

struct Wait {
  std::int64_t passes = 1;
  Ticks ticks = 0;
};

// For each trigger, the longest wait of any loop that plays more than once.
std::map<std::size_t, Wait> longest_waits(const Design& design, const Mode& mode, const Binding& binding) {
  std::map<std::size_t, Wait> waits;
  if (!binding.is_waiting()) return waits;
  Graph graph;
  for (const Node* root : {design.startup, mode.cycle}) {
    for (const Node* loop : run_time_loops(root)) {
      if (loop->count.kind != Count::Kind::trigger || binding.times(loop->count) == 1) continue;
      const Wait wait{binding.times(loop->count), bind_counts(graph, loop, binding)->ticks};
      if (wait.ticks > waits[loop->count.source].ticks) waits[loop->count.source] = wait;
    }
  }
  return waits;
}

}  // namespace

std::string describe_inputs(const Design& design, const Binding& binding) {
  std::vector<std::size_t> every(design.inputs.size());
  std::iota(every.begin(), every.end(), 0);
  return describe_inputs(design, binding, every);
}

std::string describe_inputs(const Design& design, const Binding& binding,
                            const std::vector<std::size_t>& listed) {
  std::vector<std::string> values(listed.size());
  std::ranges::transform(listed, values.begin(), [&](std::size_t index) {
    return fmt::format("{} = {}", design.inputs[index].name, binding.inputs[index]);
  });
  return join_words(values);
}

Circumstance describe_circumstance(const Design& design, const Mode& mode, const Binding& binding) {
  std::vector<std::string> parts;
  std::string flags;
  for (std::size_t index = 0; index < design.inputs.size(); ++index) {
    if (binding.inputs[index] == design.inputs[index].initial) continue;
    parts.push_back(describe_inputs(design, binding, {index}));
    flags += fmt::format(" --set {}={}", design.inputs[index].name, binding.inputs[index]);
  }
  for (const auto& [trigger, wait] : longest_waits(design, mode, binding)) {
    const std::string& name = design.triggers[trigger].name;
    parts.push_back(
        static_cast<double>(wait.passes) < limits::long_wait_passes
            ? fmt::format("{} passes before {}", wait.passes, name)
            : fmt::format("a wait of {} for {}", format_si(design.seconds(wait.ticks), "s"), name));
    flags += fmt::format(" --wait {}={}tick", name, wait.ticks);
  }
  if (parts.empty()) return {};
  const std::string mode_flag = design.modes.size() > 1 ? " --mode " + mode.name : "";
  return {"with " + join_words(parts), "to see it with vcd, draw or image:" + mode_flag + flags};
}

}  // namespace phic::inputs
