#include "compiler/charge/exposure_cases.hpp"

#include "compiler/checks/input_walker.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::charge {
namespace {

// An exposure ends with a readout pulse. It began with the end of the last such pulse, or of the drain's.
class ExposureMonitor : public checks::Monitor {
 public:
  static constexpr int read_ends = 1;

  ExposureMonitor(const Electrodes& electrodes, std::size_t gate) : electrodes_(electrodes), gate_(gate) {
    for (const PinId pin : pins_in(electrodes.read_gates[gate].pins | electrodes.drain)) filter.with(pin);
    filter.subjects = filter.pins;
    wants_pairs = true;
  }

  std::optional<int> select(const checks::EdgeContext& candidate, int& /*memory*/) const override {
    const Levels before = candidate.levels_before();
    const Levels after = candidate.window.levels_after(candidate.centre + 1);
    if (((electrodes_.reading(before) & ~electrodes_.reading(after)) >> gate_ & 1U) != 0) return read_ends;
    if ((electrodes_.high(before) & ~electrodes_.high(after) & electrodes_.drain) != 0) return 0;
    return std::nullopt;
  }

  void check(const checks::EdgePair& /*pair*/, checks::LimitChecker& /*checker*/) override {}

 private:
  const Electrodes& electrodes_;
  std::size_t gate_;
};

}  // namespace

std::set<inputs::Point> exposure_cases(const Design& design, const Electrodes& electrodes, const Mode& mode,
                                       std::size_t gate, Budget& budget) {
  inputs::Analysis analysis(design, budget);
  const load::PinModel model(design, design.tick.to_double());
  const ExposureMonitor monitor(electrodes, gate);
  checks::Walker walker(model, monitor);
  checks::InputWalker player(walker, monitor, analysis);
  player.play_for_ever(mode.cycle,
                       {{analysis.sets.all(), walker.at_rest(design.startup->levels_after(design.idle()))}});

  std::set<inputs::Point> points;
  for (const auto& [previous, current, distance, set] : player.take_pairs()) {
    if (previous == nullptr || current->tag != ExposureMonitor::read_ends) continue;
    points.insert(analysis.sets.simplest(analysis.least(distance, set).at));
    points.insert(analysis.sets.simplest(analysis.most(distance, set).at));
  }
  return points;
}

}  // namespace phic::charge
