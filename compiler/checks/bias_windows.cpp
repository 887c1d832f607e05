#include "compiler/checks/bias_windows.hpp"

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::checks {

bool BiasWindows::is_unknown(const Design& design, std::string_view pin) {
  const SensorPin* part = design.sensor ? design.sensor->find_pin(pin) : nullptr;
  const std::optional<PinId> driven = design.find_pin(pin);
  return part != nullptr && part->ac_coupled && driven && !design.pins[*driven].bias;
}

void BiasWindows::require(const std::string& pin, int sign, Extent value, const Limit& limit) {
  Window& window = windows_[pin];
  const auto narrow = [&](double bound, double reached, bool is_max) {
    const double volts = (bound - reached) * sign;
    const bool from_above = is_max == (sign > 0);
    Side& side = from_above ? window.most : window.least;
    if (from_above ? volts >= side.volts : volts <= side.volts) return;
    side = {volts, fmt::format("{} {} keeps {} at {} or {}", from_above ? "at most" : "at least",
                               format_si(volts, "V", 4), limit.subject, format_si(bound, "V", 4),
                               is_max ? "less" : "more")};
  };
  if (limit.range.min) narrow(*limit.range.min, value.least, false);
  if (limit.range.max) narrow(*limit.range.max, value.most, true);
}

void BiasWindows::report(const Design& design, LimitChecker& checker) const {
  for (const auto& [pin, window] : windows_) {
    const std::string least = format_si(window.least.volts, "V", 4);
    const std::string most = format_si(window.most.volts, "V", 4);
    std::string range = fmt::format("from {} to {}", least, most);
    if (window.least.reason.empty()) range = "of at most " + most;
    if (window.most.reason.empty()) range = "of at least " + least;
    Diagnostic found{
        .rule = "unverified",
        .severity = Severity::note,
        .message = fmt::format("the bias of {} is not given; its ratings hold for a bias {}", pin, range),
        .span = design.pins[*design.find_pin(pin)].span,
        .help = "measure the pin's resting voltage, and add it to the drive as `bias`",
        .pins = {pin}};
    if (window.least.volts > window.most.volts + 1e-9) {
      found.rule = "abs-max";
      found.severity = Severity::error;
      found.message = fmt::format(
          "no bias of {} keeps every rating of the {}: it would need to be at least {} and at most {}", pin,
          design.sensor->name, least, most);
      found.notes = {window.least.reason, window.most.reason};
      found.help = fmt::format("reduce the swing of {}, or the voltages that it is rated against", pin);
    }
    checker.report(std::move(found));
  }
}

}  // namespace phic::checks
