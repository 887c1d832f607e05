#include "compiler/load/pin_model.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::load {
namespace {

// What is left of an edge when it counts as over. It moves a 90 % point by well under 1 %.
constexpr double negligible_share = 5e-4;

// When the trace first passes `volts`, from the start of the driver's ramp on.
double first_passing(const Trace& trace, const Ramp& ramp, double volts, bool rising, double settling) {
  const auto passed = [&](double time) { return (trace(time) > volts) == rising; };
  if (passed(ramp.start)) return ramp.start;
  // Small steps, because a neighbour's edge can pull the pin back over the threshold.
  constexpr double growth = 1.15;
  const double latest = ramp.end + settling;
  double step = std::max((ramp.end - ramp.start) / 8, settling / 1000);
  double before = ramp.start;
  while (before + step < latest && !passed(before + step)) {
    before += step;
    step *= growth;
  }
  return time_when(before, before + step, passed);
}

}  // namespace

double time_when(double from, double to, const std::function<bool(double)>& passed) {
  for (int i = 0; i < limits::crossing_bisections; ++i) {
    const double middle = (from + to) / 2;
    (passed(middle) ? to : from) = middle;
  }
  return (from + to) / 2;
}

std::size_t Load::branch_of(PinId pin) const {
  return static_cast<std::size_t>(std::ranges::find(pins, std::optional(pin)) - pins.begin());
}

PinModel::PinModel(const Design& design, double tick, const std::map<PinId, double>& resistances)
    : Drivers(design, tick) {
  for (const Pin& each : design.pins) resistances_.push_back(each.resistance ? each.resistance->value : 0);
  for (const auto& [id, ohms] : resistances) resistances_[id] = ohms;
  if (!design.sensor) return;
  for (const Network& network : design.sensor->networks) add_load(network);
  for (PinId id = 0; id < design.pin_count(); ++id) {
    const auto holds_pin = [&](const Load& load) { return (load.mask & mask_of(id)) != 0; };
    if (pin(id).capacitance && std::ranges::none_of(loads_, holds_pin)) {
      add_load({.name = pin(id).name, .branches = {{.pin = pin(id).name}}});
    }
  }
}

void PinModel::add_load(Network network) {
  Load load{std::move(network)};
  Corner slowest;
  std::optional<PinId> loaded;
  for (const Network::Branch& branch : load.network.branches) {
    const std::optional<PinId> id = load.pins.emplace_back(design().find_pin(branch.pin));
    if (!id) continue;
    load.mask |= mask_of(*id);
    if (resistance(*id).most() > 0) loaded = id;
    for (const Uncertain::Term& term : resistance(*id).terms()) slowest.values[term.unknown] = 1;
  }
  if (load.mask == 0) return;
  if (loaded) load.settling = circuit(load, slowest).settling_time(negligible_share);
  if (!(load.settling < seconds(limits::settling_ticks))) {
    throw DesignError("too-large", pin(*loaded).span,
                      "the load on " + pin(*loaded).name + " takes too long to settle");
  }
  loads_.push_back(std::move(load));
}

const Load* PinModel::load_on(PinId id) const {
  if (resistance(id).most() <= 0) return nullptr;
  const auto found =
      std::ranges::find_if(loads_, [&](const Load& load) { return (load.mask & mask_of(id)) != 0; });
  return found == loads_.end() ? nullptr : &*found;
}

const Circuit& PinModel::circuit(const Load& load, const Corner& corner) const {
  std::vector<BranchDrive> drives;
  for (const std::optional<PinId>& id : load.pins) {
    BranchDrive& drive = drives.emplace_back();
    if (id) drive = {corner(resistance(*id)), pin(*id).capacitance ? corner(pin(*id).capacitance->value) : 0};
  }
  const auto [entry, is_new] = circuits_.try_emplace({load.mask, drives});
  if (is_new) entry->second = Circuit::solve(load.network, drives);
  return entry->second;
}

Response PinModel::respond(const EdgeWindow& window, const Load& load, const Corner& corner) const {
  std::vector<Polyline> sources;
  sources.reserve(load.pins.size());
  for (const std::optional<PinId>& id : load.pins) {
    sources.push_back(id ? polyline(window, *id, corner) : Polyline::from_edges(0, {}));
  }
  return {circuit(load, corner), sources};
}

Trace PinModel::trace(const EdgeWindow& window, PinId id, const Corner& corner) const {
  if (const Load* load = load_on(id)) {
    return [response = respond(window, *load, corner), branch = load->branch_of(id)](double time) {
      return response.pin_volts(branch, time);
    };
  }
  return [line = polyline(window, id, corner)](double time) { return line.at(time); };
}

Unknowns PinModel::unknowns(const EdgeWindow& window, PinId id) const {
  Unknowns all = timing_unknowns(window);
  all.merge(level_unknowns(window));
  if (const Load* load = load_on(id)) {
    for (const std::optional<PinId>& other : load->pins) {
      if (!other) continue;
      collect_unknowns(resistance(*other), all);
      if (pin(*other).capacitance) collect_unknowns(pin(*other).capacitance->value, all);
    }
  }
  return all;
}

EdgeTiming PinModel::timing_at_pin(const EdgeWindow& window, std::size_t edge) const {
  if (load_on(window.edges[edge].pin) == nullptr) return timing(window.edges[edge]);

  const auto [entry, is_new] = timings_.try_emplace({edge, window.anonymous()});
  if (!is_new) return entry->second;
  const std::vector<Uncertain> times = loaded_times(window, edge, {Threshold::start(), {}, Threshold::end()});
  return entry->second = {times[0], times[1], times[2]};
}

Uncertain PinModel::time_at(const EdgeWindow& window, std::size_t edge, const Threshold& threshold) const {
  if (threshold == Threshold{}) return timing_at_pin(window, edge).middle;
  if (threshold == Threshold::start()) return timing_at_pin(window, edge).leave;
  if (threshold == Threshold::end()) return timing_at_pin(window, edge).arrive;
  const PinEdge& own = window.edges[edge];
  if (load_on(own.pin) == nullptr) {
    return linearised(unknowns({.edges = {own}}, own.pin), [&](const Corner& corner) {
      const Ramp line = ramp(own, corner);
      return std::lerp(line.start, line.end, progress_at(own, threshold, corner));
    });
  }
  const auto [entry, is_new] =
      passings_.try_emplace({edge, window.anonymous(), threshold.kind, threshold.value});
  if (is_new) entry->second = loaded_times(window, edge, {threshold}).front();
  return entry->second;
}

// The share of its way that an edge has gone at a threshold.
double PinModel::progress_at(const PinEdge& edge, const Threshold& threshold, const Corner& corner) const {
  double share = threshold.value;
  if (threshold.kind == Threshold::Kind::swing && !edge.rises()) share = 1 - share;
  if (threshold.kind == Threshold::Kind::volts) {
    const double from = corner(volts(edge.pin, edge.from));
    const double swing = corner(volts(edge.pin, edge.to)) - from;
    share = swing != 0 ? (threshold.value - from) / swing : 1;
  }
  return std::clamp(share, 2 * negligible_share, 1 - 2 * negligible_share);
}

std::vector<Uncertain> PinModel::loaded_times(const EdgeWindow& window, std::size_t index,
                                              const std::vector<Threshold>& thresholds) const {
  // Without the pin's later edges this one always arrives, and a pulse that is too short comes out negative.
  const PinEdge& edge = window.edges[index];
  EdgeWindow alone = window;
  std::erase_if(alone.edges,
                [&](const PinEdge& each) { return each.pin == edge.pin && each.tick > edge.tick; });

  std::map<std::map<UnknownId, double>, Trace> traces;
  const auto passing = [&](const Threshold& threshold) {
    return linearised(unknowns(alone, edge.pin), [&](const Corner& corner) {
      Trace& known = traces[corner.values];
      if (!known) known = trace(alone, edge.pin, corner);
      const double from = corner(volts(edge.pin, edge.from));
      const double to = corner(volts(edge.pin, edge.to));
      return first_passing(known, ramp(edge, corner),
                           std::lerp(from, to, progress_at(edge, threshold, corner)), to > from,
                           load_on(edge.pin)->settling);
    });
  };
  std::vector<Uncertain> times(thresholds.size());
  std::ranges::transform(thresholds, times.begin(), passing);
  return times;
}

}  // namespace phic::load
