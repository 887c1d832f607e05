#include "compiler/capture/measured_board.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/capture/undersampling.hpp"
#include "compiler/capture/volt_shapes.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

std::vector<double> stated_volts(const Design& design, const std::string& subject) {
  const std::optional<PinId> id = design.find_pin(subject);
  if (!id) return {design.find_rail(subject)->volts.value.nominal()};
  const Pin& pin = design.pins[*id];
  std::vector<double> volts;
  for (Level level = 0; !pin.is_signal && level < pin.level_count(); ++level)
    volts.push_back(pin.levels[level].volts.value.nominal() + (pin.bias ? pin.bias->value.nominal() : 0));
  return volts;
}

bool is_ac_coupled(const Design& design, const Pin& pin) {
  const SensorPin* part = design.sensor ? design.sensor->find_pin(pin.name) : nullptr;
  return pin.bias || (part != nullptr && part->ac_coupled);
}

std::optional<double> nominal(const std::optional<Stated>& figure) {
  return figure ? std::optional(figure->value.nominal()) : std::nullopt;
}

}  // namespace

MeasuredBoard::MeasuredBoard(const Design& stated, std::vector<VoltProbe> given, double origin)
    : design(stated), extremes{&stated}, probes(std::move(given)), stated_(stated), origin_(origin) {
  for (VoltProbe& probe : probes) {
    probe.levels = find_volt_levels(*probe.channel, stated_volts(stated, probe.subject));
    const std::optional<PinId> id = design.find_pin(probe.subject);
    if (id && probe.levels.levels.size() > 1 &&
        design.pins[*id].find_level("read") == probe.levels.levels.back().level)
      add_top_pulses(*probe.channel, probe.levels, readout_pulses_);
    if (!probe.channel->is_clipped) continue;
    notes.push_back({.rule = "unverified",
                     .severity = Severity::warning,
                     .message = fmt::format("{} goes over the instrument's range, so its peaks are not known",
                                            probe.subject),
                     .help = "record it with more volts a division",
                     .pins = {probe.subject}});
  }
  std::ranges::sort(readout_pulses_);
  for (const VoltProbe& probe : probes) {
    if (const std::optional<PinId> id = design.find_pin(probe.subject)) {
      take_pin(*id, probe);
    } else {
      take_rail(*std::ranges::find(design.rails, probe.subject, &Rail::name), probe);
    }
  }
  extremes.difference = [this](std::optional<PinId> first, std::optional<PinId> second) {
    checks::Observed found = observe_difference(probe_of(first), probe_of(second), origin_);
    const double offset = (first ? offsets_[*first] : 0) - (second ? offsets_[*second] : 0);
    found.least.value += offset;
    found.most.value += offset;
    return found;
  };
  extremes.cross_point = [this](PinId rising, PinId falling) {
    checks::Observed found = observe_cross_point(*probe_of(rising), *probe_of(falling), origin_);
    // An edge that is quicker than the samples may be anywhere between two.
    for (const PinId id : {rising, falling}) {
      const Pin& pin = design.pins[id];
      const double time =
          nominal(pin.edges[id == rising ? 0 : 1][id == rising ? 1 : 0].time).value_or(HUGE_VAL);
      const double swing = pin.levels[1].volts.value.nominal() - pin.levels[0].volts.value.nominal();
      const formats::Channel& channel = *probe_of(id)->channel;
      found.uncertainty +=
          swing *
          (may_alias(design, pin, channel.sample_period) ? 1 : 0.4 * sampling_error(channel, time) / time);
    }
    return found;
  };
}

const VoltProbe* MeasuredBoard::probe_of(std::optional<PinId> id) const {
  return id ? &*std::ranges::find(probes, design.pins[*id].name, &VoltProbe::subject) : nullptr;
}

void MeasuredBoard::take_rail(Rail& rail, const VoltProbe& probe) {
  const double volts = probe.levels.levels.front().volts;
  extremes.errors[rail.name] = {probe.levels.level_error()};
  parts.push_back(
      {rail.name, true, {{"", "V", volts, probe.levels.level_error(), rail.volts.value.nominal()}}});
  rail.volts.value = volts;
}

// The sensor makes the bias of an AC-coupled pin, so an empty socket does not show it.
void MeasuredBoard::take_levels(PinId id, const VoltProbe& probe) {
  constexpr double least_bias = 1;  // volts
  Pin& pin = design.pins[id];
  const std::vector<VoltLevels::Found>& found = probe.levels.levels;
  double base = 0;
  if (is_ac_coupled(design, pin)) {
    const Level lowest = found.size() > 1 ? found.front().level : pin.idle;
    base = found.front().volts - pin.levels[lowest].volts.value.nominal();
    if (base > least_bias && found.front().is_measured)
      pin.bias = Stated{base, pin.bias ? pin.bias->span : pin.span};
    offsets_[id] = nominal(pin.bias).value_or(0) - base;
    if (found.size() == 1) return;
  }
  const double ratio =
      found.size() < 2
          ? 1
          : (found.back().volts - found.front().volts) /
                (pin.levels[found.back().level].volts.value - pin.levels[found.front().level].volts.value)
                    .nominal();
  if (std::abs(std::abs(std::log10(ratio)) - 1) < 0.1) {
    notes.push_back({.rule = "capture",
                     .severity = Severity::warning,
                     .message = fmt::format("{} swings about ten times {} than the board says", pin.name,
                                            ratio > 1 ? "more" : "less"),
                     .span = pin.span,
                     .help = "see that the oscilloscope is set to its probe's factor",
                     .pins = {pin.name}});
  }
  for (const VoltLevels::Found& each : found) {
    if (each.is_measured) pin.levels[each.level].volts.value = each.volts - base;
  }
}

void MeasuredBoard::take_pin(PinId id, const VoltProbe& probe) {
  Pin& pin = design.pins[id];
  const bool is_too_fast = may_alias(design, pin, probe.channel->sample_period);
  const PinShapes shapes =
      measure_shapes(*probe.channel, probe.levels, readout_pulses_, origin_, is_too_fast);
  extremes.errors[pin.name] = shapes.error;
  // The probe is past the driver and its load.
  pin.resistance.reset();
  pin.via.reset();
  for (Level from = 0; from < pin.level_count(); ++from) {
    for (Level to = 0; to < pin.level_count(); ++to) {
      EdgeShape& edge = pin.edges[from][to];
      edge.delay = {};
      const PinShapes::Edge& usual = shapes.edges[from][to];
      if (usual.count == 0 || pin.is_signal) continue;
      edge.time = Stated{usual.time(), pin.span};
      edge.lead = usual.lead();
    }
  }
  if (pin.is_signal) return;
  extremes.pins[id] = shapes.extremes;
  take_levels(id, probe);
  describe_pin(id, probe);
}

void MeasuredBoard::describe_pin(PinId id, const VoltProbe& probe) {
  const Pin& pin = design.pins[id];
  const Pin& board = stated_.pins[id];
  const checks::ProbeError error = extremes.errors[pin.name];
  MeasuredPart part{pin.name};
  const std::vector<VoltLevels::Found>& found = probe.levels.levels;
  for (Level level = 0; level < pin.level_count(); ++level) {
    const auto own = std::ranges::find(found, level, &VoltLevels::Found::level);
    const bool is_seen =
        own != found.end() && own->is_measured && !(is_ac_coupled(design, pin) && own == found.begin());
    part.figures.push_back({pin.levels[level].name, "V",
                            is_seen ? nominal(pin.levels[level].volts) : std::nullopt, error.volts,
                            nominal(board.levels[level].volts)});
  }
  if (pin.bias) {
    const bool is_seen = !board.bias || board.bias->value != pin.bias->value;
    part.figures.push_back(
        {"bias", "V", is_seen ? nominal(pin.bias) : std::nullopt, error.volts, nominal(board.bias)});
  }
  for (Level top = 1; top < pin.level_count(); ++top) {
    for (const bool rises : {true, false}) {
      const std::size_t from = rises ? top - 1U : top;
      const std::size_t to = rises ? top : top - 1U;
      const bool is_seen = !extremes.pins[id].edge_times[from][to].is_empty();
      if (!is_seen && !board.edges[from][to].time) continue;
      part.figures.push_back(
          {fmt::format("{}{}", rises ? "rise" : "fall", top == 1 ? "" : "." + pin.levels[top].name), "s",
           is_seen ? nominal(pin.edges[from][to].time) : std::nullopt, 2 * error.seconds,
           nominal(board.edges[from][to].time)});
    }
  }
  if (const double delay = board.edges[0][1].delay.value.nominal(); delay != 0 || board.via)
    part.figures.push_back({.key = "delay", .unit = "s", .stated = delay});
  if (pin.idle != 0) part.settings.push_back("idle = " + pin.levels[pin.idle].name);
  if (board.via) {
    const Driver& driver = design.drivers[board.via->driver];
    part.settings.push_back(
        fmt::format("via = {}.{}", driver.name, driver.chip.outputs[board.via->output].name));
  }
  parts.push_back(std::move(part));
}

}  // namespace phic::capture
