#include <cmath>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "compiler/checks/variants.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

class FrequencyMonitor : public PixelClockMonitor {
 public:
  FrequencyMonitor(RuleSetup& setup, PinId pin, const FrequencyLimit& row)
      : PixelClockMonitor(pin), model_(setup.model), only_when_binning_(row.only_when_binning) {
    const std::string& name = model_.pin(pin).name;
    const char* condition = only_when_binning_ ? " while rows are summed" : "";
    topic = fmt::format("the frequency of {}{}", name, condition);
    limit_ = setup.checker.add(
        {.rule = "frequency",
         .pins = {name},
         .subject = topic + " (0.1 % over is allowed)",
         .phrase = fmt::format("{}{} runs at", only_when_binning_ ? "in a mode that sums rows, " : "", name),
         .unit = "Hz",
         .range = {.max = row.max},
         .citation = row.citation,
         .slack = frequency_slack});
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.previous == nullptr || pair.current == nullptr) return;
    const Mode* mode = pair.when.scenario->mode;
    if (only_when_binning_ && (mode == nullptr || mode->claim.bin_rows == 1)) return;
    const double period = model_.seconds(pair.distance);
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = format_si(period, "s", 4) + " between two rising edges";
      if (checker.is_capture()) return;
      const double most = violation.limit * (1 + frequency_slack);
      found.help = fmt::format("leave {} between them, or bring the clock down to {}",
                               count_of(static_cast<Ticks>(std::ceil(1 / most / model_.seconds(1))), "tick"),
                               format_si(violation.limit * static_cast<double>(pair.distance), "Hz", 4));
    };
    const double uncertainty = 1 / period - 1 / (period + checker.sample_uncertainty());
    checker.compare(limit_,
                  {Uncertain(1 / period), pair.current->edge().origin, pair.when, uncertainty, explain});
  }

 private:
  const load::PinModel& model_;
  bool only_when_binning_;
  LimitId limit_ = 0;
};

void inspect_frequencies(RuleSetup& setup) {
  const std::optional<PinId> pin = setup.design.find_pin(setup.sensor.pixel_clock);
  if (!pin) return;
  for (const FrequencyLimit& row : setup.sensor.frequencies) {
    if (!row.only_when_binning || !setup.checker.is_capture())
      setup.monitor<FrequencyMonitor>(*pin, row);
  }
}

}  // namespace

Rule frequency_rule() { return inspect_frequencies; }

}  // namespace phic::checks
