#include <algorithm>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"

namespace phic::checks {
namespace {

// How far the transfer edges of its neighbours disturb a pin that is resting at a level. The datasheets give
// these limits for the transfer waveform, so the readout pulse is left out, and so is the tail of the pin's
// own last edge.
class CouplingMonitor : public Monitor {
 public:
  CouplingMonitor(RuleSetup& setup, PinId victim, const load::Load& load)
      : model_(setup.model), victim_(victim), load_(load) {
    const Pin& pin = model_.pin(victim);
    filter.with_timing(model_, victim).subjects = load.mask & ~mask_of(victim);
    topic = "the coupling into " + pin.name;
    for (const CouplingLimit& row : setup.sensor.couplings) {
      const std::optional<Level> level = pin.find_level(row.level);
      if (!level || std::ranges::find(row.pins, pin.name) == row.pins.end()) continue;
      for (const int sign : {1, -1}) {
        const char* side = sign > 0 ? "above" : "below";
        const LimitId id = setup.checker.add(
            {.rule = "coupling",
             .pins = {pin.name},
             .subject = fmt::format("the disturbance of {} {} its {} level", pin.name, side, row.level),
             .unit = "V",
             .range = {.max = sign > 0 ? row.above : row.below},
             .citation = row.citation,
             .severity = Severity::warning});
        limits_.push_back({id, *level, sign});
      }
    }
  }

  std::optional<int> select(const EdgeContext& candidate, int& /*memory*/) const override {
    return is_readout(candidate.edge()) ? std::nullopt : std::optional(0);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    const EdgeContext& context = *pair.current;
    load::Ramp interval{model_.ramp(context.edge()).start, model_.ramp(context.edge()).end + load_.settling};
    if (const auto last = context.last_of(victim_)) {
      interval.start = std::max(interval.start, model_.timing_at_pin(context.window, *last).arrive.nominal());
    }
    if (const auto next = context.next_of(victim_))
      interval.end = std::min(interval.end, model_.ramp(context.window.edges[*next]).start);
    if (context.centre + 1 < context.window.edges.size()) {
      interval.end = std::min(interval.end, model_.ramp(context.window.edges[context.centre + 1]).end);
    }
    if (interval.end <= interval.start) return;

    const Level level = context.levels_before()[victim_];
    load::EdgeWindow others = context.window;
    others.before.set(victim_, level);
    std::erase_if(others.edges,
                  [&](const load::PinEdge& edge) { return edge.pin == victim_ || is_readout(edge); });
    const Pin& pin = model_.pin(victim_);
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.related.push_back({context.edge().origin, "pushed by this row"});
      found.notes.emplace_back("the circuit's values are the datasheet's, but how they connect is inferred");
      found.help = fmt::format("lower the resistance of {}'s driver, or slow the edges of {}", pin.name,
                               model_.pin(context.edge().pin).name);
    };
    for (const LevelLimit& limit : limits_) {
      if (limit.level != level) continue;
      const Uncertain disturbance = load::linearised(
          model_.unknowns(others, victim_),
          [&](const load::Corner& corner) { return peak(others, interval, limit.sign, corner); });
      checker.compare(limit.id,
                      {disturbance, pin.resistance ? pin.resistance->span : pin.span, pair.when, 0, explain});
    }
  }

 private:
  struct LevelLimit {
    LimitId id;
    Level level;
    int sign;
  };

  bool is_readout(const load::PinEdge& edge) const {
    return model_.pin(edge.pin).levels[std::max(edge.from, edge.to)].name == "read";
  }

  double peak(const load::EdgeWindow& window, load::Ramp interval, int sign,
              const load::Corner& corner) const {
    const load::Response response = model_.respond(window, load_, corner);
    const double rest = corner(model_.volts(victim_, window.before[victim_]));
    const std::size_t branch = load_.branch_of(victim_);
    return std::max(0.0, response.peak(interval, [&](double time) {
      return sign * (response.pin_volts(branch, time) - rest);
    }));
  }

  const load::PinModel& model_;
  PinId victim_;
  const load::Load& load_;
  std::vector<LevelLimit> limits_;
};

// What is measured rests on no inferred circuit, so it is an error.
void check_measured_coupling(RuleSetup& setup, const Pin& pin, const ProbedPin& probed,
                             const CouplingLimit& row) {
  const std::optional<Level> level = pin.find_level(row.level);
  if (!level || std::ranges::count(row.pins, pin.name) == 0) return;
  const auto check = [&](std::string_view kind, std::string_view side, std::optional<double> most,
                         const Observed& observed, const char* help) {
    if (!most) return;
    const LimitId id = setup.checker.add(
        {.rule = "coupling",
         .pins = {pin.name},
         .subject = fmt::format("the {} of {} {} its {} level", kind, pin.name, side, row.level),
         .unit = "V",
         .range = {.max = most},
         .citation = row.citation,
         .level_weight = 0.5});
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) { found.help = help; };
    setup.checker.compare(id, observed, {{0, 0}, pin.span, {}, 0, explain});
  };
  const ProbedPin::AtLevel& seen = probed.levels[*level];
  constexpr const char* stiffen = "lower the resistance of its driver, or slow the edges of its neighbours";
  check("disturbance", "above", row.above, seen.above, stiffen);
  check("disturbance", "below", row.below, seen.below, stiffen);
  check("ripple", "at", row.ripple, seen.ripple, stiffen);
  check("overshoot", "past", row.overshoot, seen.overshoot,
        "damp the edge with a series resistor; a long ground lead on the probe rings too");
}

void check_couplings(RuleSetup& setup) {
  for (PinId id = 0; id < setup.design.pin_count(); ++id) {
    if (const ProbedPin* probed = setup.checker.probed(id)) {
      for (const CouplingLimit& row : setup.sensor.couplings)
        check_measured_coupling(setup, setup.design.pins[id], *probed, row);
    }
    const auto names_pin = [&](const CouplingLimit& row) {
      return (row.above || row.below) && std::ranges::count(row.pins, setup.design.pins[id].name) > 0;
    };
    const load::Load* load = setup.model.load_on(id);
    if (load != nullptr && std::ranges::any_of(setup.sensor.couplings, names_pin))
      setup.monitor<CouplingMonitor>(id, *load);
  }
}

}  // namespace

Rule coupling_rule() { return check_couplings; }

}  // namespace phic::checks
