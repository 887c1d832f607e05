#include "compiler/charge/exposure_cases.hpp"

#include "compiler/checks/input_walker.hpp"
#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::charge {
namespace {

// An exposure ends with a readout pulse. It began with the end of the last such pulse, or of the drain's.
class ExposureMonitor : public checks::Monitor {
 public:
  ExposureMonitor(const SensorGraph& graph, std::size_t gate) : graph_(graph), gate_(gate) {
    for (const PinId pin : pins_in(graph.read_gates[gate].open.pins | graph.drain.pins)) filter.with(pin);
    filter.subjects = filter.pins;
    wants_pairs = true;
  }

  // The tag of a readout is its place in the cycle, from 1, as long as `memory` counts them.
  std::optional<int> select(const checks::EdgeContext& candidate, int& memory) const override {
    const Levels before = candidate.levels_before();
    const Levels after = candidate.window.levels_after(candidate.centre + 1);
    if (((graph_.reading(before) & ~graph_.reading(after)) >> gate_ & 1U) != 0) {
      const int place = memory;
      if (memory > 0) memory = memory < limits::numbered_readouts ? memory + 1 : 0;
      return place;
    }
    if (graph_.drain.holds(before) && !graph_.drain.holds(after)) return 0;
    return std::nullopt;
  }

  void check(const checks::EdgePair& /*pair*/, checks::LimitChecker& /*checker*/) override {}

 private:
  const SensorGraph& graph_;
  std::size_t gate_;
};

}  // namespace

std::set<inputs::Point> exposure_cases(const Design& design, const SensorGraph& graph, const Mode& mode,
                                       std::size_t gate, Budget& budget) {
  inputs::Analysis analysis(design, budget);
  const load::PinModel model(design, design.tick.to_double());
  const ExposureMonitor monitor(graph, gate);
  checks::Walker walker(model, monitor);
  checks::InputWalker player(walker, monitor, analysis);
  checks::InputWalker::Paths paths = player.play_for_ever(
      mode.cycle, {{analysis.sets.all(), walker.at_rest(design.startup->levels_after(design.idle()))}});

  player.take_pairs();
  for (checks::InputWalker::Path& path : paths) {
    checks::Walker::State counting = *path.state;
    counting.memory = 1;
    path.state = walker.adopt(std::move(counting));
  }
  player.pause(walker.horizon(), player.play(mode.cycle, std::move(paths)));

  std::set<inputs::Point> points;
  for (const auto& [previous, current, distance, set, history] : player.take_pairs()) {
    if (previous == nullptr || current->tag == 0) continue;
    points.insert(analysis.sets.simplest(analysis.least(distance, set).at));
    points.insert(analysis.sets.simplest(analysis.most(distance, set).at));
  }
  return points;
}

}  // namespace phic::charge
