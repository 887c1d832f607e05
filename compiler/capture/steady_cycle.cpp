#include "compiler/capture/steady_cycle.hpp"

#include <algorithm>

#include "compiler/capture/jitter.hpp"
#include "compiler/capture/loop_finder.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::capture {

const Node* last_steady_cycle(Design& recorded, Ticks about) {
  const Node* whole = recorded.modes.front().cycle;
  std::vector<Step> steps;
  for_each_change(whole, recorded.idle(), std::max<Ticks>(whole->ticks - 2 * about - about / 8, 0),
                  whole->ticks, [&](Ticks tick, Levels levels) {
                    if (!steps.empty()) steps.back().to = tick;
                    steps.push_back({tick, whole->ticks, levels});
                    return steps.size() < limits::recorded_parts * 2;
                  });
  if (steps.size() >= limits::recorded_parts * 2) return nullptr;
  // The last step is cut off, so it only has to begin the next cycle.
  const auto last = steps.rbegin();
  for (auto earlier = last + 1; earlier - last <= steps.rend() - earlier + 1 && earlier != steps.rend();
       ++earlier) {
    if (std::abs(last->from - earlier->from - about) > about / 50 ||
        !std::equal(last, earlier - 1, earlier,
                    [](const Step& a, const Step& b) { return a.levels == b.levels; }))
      continue;
    StepClasses classes;
    LoopFinder loops(recorded.graph);
    Levels before = (last + 1)->levels;
    for (auto step = earlier; step != last; --step) {
      const PinMask changed = std::exchange(before, step->levels).differences(step->levels);
      loops.add(step_node(recorded.graph, classes.add({*step, changed}, 0), recorded.pins));
    }
    for (PinId pin = 0; pin < recorded.pin_count(); ++pin) recorded.pins[pin].idle = before[pin];
    recorded.recording->origin += recorded.seconds(earlier->from);
    return recorded.graph.sequence(loops.finish());
  }
  return nullptr;
}

}  // namespace phic::capture
