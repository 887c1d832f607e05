#include "compiler/capture/undersampling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include <fmt/core.h>

#include "compiler/capture/step_decoder.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

constexpr const char* sample_faster = "record at a higher sample rate, or simulate with a finer timescale";

bool is_charge_rule(RuleId rule) {
  return rule == rules::transfer || rule == rules::readout || rule == rules::sampling;
}

// A missed pulse takes away an edge's partner, hides a level, or joins two spans of time into one.
bool missed_pulse_explains(const Diagnostic& found) {
  if (found.rule.traits().pairs_edges) return true;
  if (found.rule == rules::timing && found.unit.empty()) return true;  // a count of edges can go either way
  const bool too_high = found.limit && (!found.measured || *found.measured > *found.limit);
  return too_high ? found.unit == "s" || found.rule == rules::timing : found.unit == "Hz";
}

}  // namespace

bool may_alias(const Design& design, const Pin& pin, double sample_period) {
  return design.sensor && std::ranges::any_of(design.sensor->switching, [&](const SwitchingLimit& row) {
           return row.pin == pin.name &&
                  row.high_width.typ.value_or(row.high_width.min.value_or(HUGE_VAL)) < sample_period;
         });
}

Undersampling::Undersampling(const Design& design, const TimeBase& time)
    : design_(design), single_sample_(single_sample(time)) {
  last_edge_.fill(-single_sample_ - 1);
  if (!design.sensor) return;
  if (const std::optional<PinId> pin = design.find_pin(design.sensor->pixel_clock);
      pin && may_alias(design, design.pins[*pin], time.sample_period))
    pins_ |= mask_of(*pin);
  for (const IntervalLimit& row : design.sensor->intervals) {
    const std::optional<PinId> pin = design.find_pin(row.from.pin);
    if (pin && row.rule == rules::frequency && row.range.min && *row.range.min < 2 * time.sample_period)
      pins_ |= mask_of(*pin);
  }
}

void Undersampling::add_edges(PinMask pins, Ticks time) {
  for (; pins != 0; pins &= pins - 1) {
    const auto pin = static_cast<PinId>(std::countr_zero(pins));
    if (time - single_sample_ <= last_edge_[pin]) pins_ |= mask_of(pin);
    last_edge_[pin] = time;
  }
}

void Undersampling::downgrade_findings(Diagnostics& diagnostics) const {
  if (pins_ == 0) return;
  std::vector<std::string> names;
  for (const PinId pin : pins_in(pins_)) names.push_back(design_.pins[pin].name);
  for (Diagnostic& found : diagnostics) {
    // What the charge does rests on every pulse before it. A transfer rests only on the clocks.
    const bool is_of_charge = is_charge_rule(found.rule);
    auto pin = std::ranges::find_first_of(names, found.pins);
    if (is_of_charge && pin == names.end())
      pin = found.rule == rules::transfer ? std::ranges::find(names, design_.sensor->pixel_clock)
                                          : names.begin();
    if (found.severity == Severity::note || pin == names.end() ||
        !(is_of_charge || missed_pulse_explains(found)))
      continue;
    found.message =
        fmt::format("as recorded, {}; a missed pulse of {} would explain it", found.message, *pin);
    found.rule = "unverified";
    found.severity = Severity::note;
    found.help = sample_faster;
  }
  diagnostics.push_back(
      {.rule = "unverified",
       .severity = Severity::note,
       .message = fmt::format("the capture is too coarse to be sure of every pulse of {}", join_words(names)),
       .help = sample_faster,
       .pins = names});
}

}  // namespace phic::capture
