#include <algorithm>

#include "compiler/checks/walker.hpp"
#include "compiler/design/block_plays.hpp"
#include "compiler/sizing/sizing.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::sizing {
namespace {

// Coulombs, by pin and level.
using Charges = std::map<std::pair<PinId, Level>, double>;

// One selected edge for each moment at which a load's pins move.
struct StepMonitor : checks::Monitor {
  explicit StepMonitor(const load::Load& load) {
    for (const PinId pin : pins_in(load.mask)) filter.with(pin);
    filter.subjects = load.mask;
  }

  std::optional<int> select(const checks::EdgeContext& candidate, int& /*memory*/) const override {
    return candidate.centre == 0 ? std::optional(0) : std::nullopt;
  }
  void check(const checks::EdgePair& /*pair*/, checks::LimitChecker& /*checker*/) override {}
};

// Once a step has settled, every inner node is at its pin's volts and the common node at ground, whatever
// the resistors are. Each pin's new charge has come from the supply of the level that it is then at.
void add_step(const load::PinModel& model, const load::Load& load, const load::EdgeWindow& window,
              double times, Charges& charges) {
  const Levels after = window.levels_after(window.edges.size());
  const auto swing = [&](const std::string& name) {
    const std::optional<PinId> pin = model.design().find_pin(name);
    return pin ? (model.volts(*pin, after[*pin]) - model.volts(*pin, window.before[*pin])).nominal() : 0;
  };
  for (const PinId pin : pins_in(load.mask)) {
    const Pin& own = model.pin(pin);
    const double board = own.capacitance ? own.capacitance->value.nominal() : 0;
    double charge = (load.network.branches[load.branch_of(pin)].capacitance + board) * swing(own.name);
    for (const Network::Mutual& mutual : load.network.mutuals) {
      const double across = swing(mutual.first) - swing(mutual.second);
      if (mutual.first == own.name) charge += mutual.capacitance * across;
      if (mutual.second == own.name) charge -= mutual.capacitance * across;
    }
    charges[{pin, after[pin]}] += charge * times;
  }
}

}  // namespace

std::vector<RailPower> mean_power(const load::PinModel& model, const Mode& mode) {
  const Design& design = model.design();
  Graph graph;
  const Node* cycle = bind_counts(graph, mode.cycle, design.default_binding());
  const Levels start = levels_after_startup(design);
  Charges charges;
  for (const load::Load& load : model.loads()) {
    const StepMonitor monitor(load);
    checks::Walker walker(model, monitor);
    const checks::Walker::Outcome& outcome = walker.play(cycle, walker.at_rest(cycle->levels_after(start)));
    checks::EdgeSummary summary = outcome.summary;
    summary.append(walker.flush(outcome.exit).summary);
    std::ranges::sort(summary.entries, {}, &checks::EdgeSummary::Entry::first);
    for (const checks::EdgeSummary::Entry& entry : summary.entries) {
      add_step(model, load, entry.current->window, static_cast<double>(entry.count), charges);
    }
  }

  std::vector<RailPower> rails;
  for (const auto& [place, charge] : charges) {
    const Pin& pin = model.pin(place.first);
    const PinLevel& level = pin.levels[place.second];
    const double volts = level.volts.value.nominal();
    if (volts == 0) continue;
    // Rails of one value are told apart by their tolerances, if they have any.
    const auto rail = std::ranges::find_if(
        design.rails, [&](const Rail& each) { return each.volts.value == level.volts.value; });
    const std::string name = rail == design.rails.end() ? pin.name + "." + level.name : rail->name;
    auto entry = std::ranges::find(rails, name, &RailPower::rail);
    if (entry == rails.end()) entry = rails.insert(entry, {mode.name, name, volts});
    entry->watts += volts * charge / design.seconds(cycle->ticks);
  }
  return rails;
}

}  // namespace phic::sizing
