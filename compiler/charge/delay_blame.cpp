#include "compiler/charge/delay_blame.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::charge {

bool is_right_without_delays(const Design& design, const PinDelays& delays, const Mode& mode,
                             const ModeEntry& entry, const Binding& binding) {
  if (std::ranges::all_of(delays.timings(),
                          [](const auto& each) { return each.second.middle.nominal() == 0; }))
    return false;
  const PinDelays prompt = delays.prompt();
  Budget budget(limits::charge_steps_after_error);
  try {
    return !Follower(design, prompt, mode, {}, budget).follow(entry, binding).has_fault();
  } catch (const OverBudget&) {
    return false;
  }
}

void blame_delays(const Design& design, const PinDelays& delays, Diagnostic& finding) {
  const auto is_named = [&](PinId pin) {
    return std::ranges::count(finding.pins, design.pins[pin].name) > 0;
  };
  // The pins of the finding's own cell come first.
  const auto share_cell = [&](PinMask both) {
    return std::ranges::any_of(delays.cells(), [&](PinMask cell) { return (cell & both) == both; });
  };
  std::pair<bool, double> most;
  std::pair<PinId, PinId> pins;
  for (const auto& [late, late_timing] : delays.timings()) {
    for (const auto& [early, early_timing] : delays.timings()) {
      const std::pair lag(share_cell(mask_of(late.pin) | mask_of(early.pin)),
                          (late_timing.middle - early_timing.middle).nominal());
      if (lag.second <= 0 || lag <= most || late.pin == early.pin ||
          (delays.rivals(late.pin) & mask_of(early.pin)) == 0 ||
          (!is_named(late.pin) && !is_named(early.pin)))
        continue;
      most = lag;
      pins = {late.pin, early.pin};
    }
  }
  finding.notes.emplace_back(
      "the charts are right if every edge comes at its tick; the delays change their order");
  if (most.second == 0) return;
  if (design.recording && most.second < 2 * design.recording->sample_period) {
    finding = {.rule = "unverified",
               .severity = Severity::note,
               .message = fmt::format(
                   "as recorded, {}; but the samples are too far apart to show the order of the edges",
                   finding.message),
               .span = finding.span,
               .help = "record at a higher sample rate",
               .mode = finding.mode};
    return;
  }
  const Pin& late = design.pins[pins.first];
  finding.related.push_back({late.span, "this drive is the later one"});
  finding.help =
      fmt::format("{} is delayed by up to {} more than {}: match the delays, or allow for them in the charts",
                  late.name, format_si(most.second, "s"), design.pins[pins.second].name);
}

}  // namespace phic::charge
