#include "compiler/charge/pin_delays.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/load/pin_model.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::charge {
namespace {

PinDelays::Timing timing_alone(const load::PinModel& model, EdgeKind kind) {
  load::EdgeWindow window{model.design().idle(), {{.pin = kind.pin, .from = kind.from, .to = kind.to}}};
  window.before.set(kind.pin, kind.from);
  const load::EdgeTiming at_pin = model.timing_at_pin(window, 0);
  constexpr double measured_share = 0.8;
  return {at_pin.middle, model.timing(window.edges.front()).middle.nominal(),
          (at_pin.arrive - at_pin.leave).most() / measured_share};
}

// Pushes the tolerances that are still free so that `difference` grows, by a share of all that it can.
void push_tolerances(load::Corner& corner, const Uncertain& difference, double share = 1) {
  for (const Uncertain::Term& term : difference.terms()) {
    if (term.weight != 0) corner.values.try_emplace(term.unknown, std::copysign(share, term.weight));
  }
}

}  // namespace

PinDelays::PinDelays(const Design& design, const SensorGraph& graph, double tick)
    : graph_(graph), tick_(tick) {
  const load::PinModel model(design, tick);
  for (const PinId pin : pins_in(graph.all)) {
    for (Level from = 0; from < design.pins[pin].level_count(); ++from) {
      for (Level to = 0; to < design.pins[pin].level_count(); ++to) {
        if (from != to) timings_[{pin, from, to}] = timing_alone(model, {pin, from, to});
      }
    }
  }
  for (const SensorGraph::Section& section : graph.sections) {
    if (section.phases() > 2) cells_.push_back(section.pins);
  }
  for (const SensorGraph::Register& each : graph.registers) {
    if (each.cell.size() > 2) cells_.push_back(each.phases);
  }
  find_rivals();
}

PinDelays PinDelays::prompt() const {
  PinDelays delays = *this;
  for (auto& [kind, timing] : delays.timings_) timing = {.ramp = timing.ramp};
  return delays;
}

void PinDelays::find_rivals() {
  const auto oppose = [&](PinMask some, PinMask others) {
    for (const PinId pin : pins_in(some)) rivals_[pin] |= others & ~mask_of(pin);
    for (const PinId pin : pins_in(others)) rivals_[pin] |= some & ~mask_of(pin);
  };
  PinMask strobes = 0;
  for (const SensorGraph::Strobe& strobe : graph_.strobes) strobes |= mask_of(strobe.pin);
  const PinMask vertical = graph_.vertical | graph_.drain.pins;
  oppose(vertical, vertical);
  for (const SensorGraph::Register& each : graph_.registers) {
    const PinMask output = each.summing_well | each.reset | each.runs.pins | each.valid.pins;
    oppose(each.phases, vertical | output | strobes);
    oppose(output, output | strobes);
  }
  for (const PinMask cell : cells_) oppose(cell, cell);
}

std::vector<SwapCorner> swap_corners(const PinDelays& delays, const std::set<Swap>& swaps) {
  std::map<std::pair<PinId, bool>, load::Corner> extremes;
  std::vector<SwapCorner> corners;
  const auto add = [&](const SwapCorner& wanted) {
    const auto is_same = [&](const SwapCorner& each) { return each.corner.values == wanted.corner.values; };
    if (std::ranges::none_of(corners, is_same)) corners.push_back(wanted);
  };
  for (const Swap& swap : swaps) {
    const Uncertain lead = delays.timings().at(swap.first).middle - delays.timings().at(swap.second).middle;
    push_tolerances(extremes[{swap.first.pin, true}], lead);
    push_tolerances(extremes[{swap.second.pin, false}], lead);
    // An edge that can pass a whole pulse may be harmless beyond it, so it is also put inside the pulse.
    const auto further = std::ranges::find_if(swaps, [&](const Swap& other) {
      return other.first.pin == swap.first.pin && other.second.pin == swap.second.pin && other.gap > swap.gap;
    });
    if (further == swaps.end()) continue;
    SwapCorner between{.pin = swap.first.pin, .is_late = true};
    push_tolerances(between.corner, lead, std::min((swap.gap + further->gap) / 2 / lead.spread(), 1.0));
    add(between);
  }
  for (const auto& [key, corner] : extremes) add({corner, key.first, key.second});
  return corners;
}

}  // namespace phic::charge
