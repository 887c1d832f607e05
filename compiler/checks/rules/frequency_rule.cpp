#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <fmt/core.h>

#include "compiler/checks/pixel_clock.hpp"
#include "compiler/checks/rule.hpp"
#include "compiler/checks/rules/binned_lines.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// Holds every period of the pixel clock to the limit.
class FrequencyMonitor : public PixelClockMonitor {
 public:
  FrequencyMonitor(RuleSetup& setup, PinId pin, LimitId limit, std::string name)
      : PixelClockMonitor(pin), model_(setup.model), limit_(limit) {
    topic = std::move(name);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.previous == nullptr || pair.current == nullptr || !applies_to(pair)) return;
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
  virtual bool applies_to(const EdgePair& /*pair*/) const { return true; }

  const load::PinModel& model_;
  LimitId limit_;
};

// Holds the periods of some modes to the limit: those that read binned lines or, with no `lines` to tell them
// apart, all of a steady cycle.
class BinnedFrequencyMonitor : public FrequencyMonitor {
 public:
  BinnedFrequencyMonitor(RuleSetup& setup, PinId pin, LimitId limit, std::string name,
                         const std::optional<BinnedLines>& lines, std::set<const Mode*> modes)
      : FrequencyMonitor(setup, pin, limit, std::move(name)),
        pin_(pin),
        lines_(lines),
        modes_(std::move(modes)) {
    for (const PinId each : pins_in(lines_ ? lines_->pins() : 0)) filter.with(each);
    filter.subjects = filter.pins;
  }

  std::optional<int> select(const EdgeContext& candidate, int& memory) const override {
    const bool reads = !lines_ || lines_->follow(candidate, memory);
    if (!matches(candidate.edge(), pin_, Direction::rises)) return std::nullopt;
    return reads ? reading_tag : 0;
  }

 private:
  static constexpr int reading_tag = 1;

  bool applies_to(const EdgePair& pair) const override {
    return pair.current->tag == reading_tag && modes_.contains(pair.when.scenario->mode) &&
           (lines_ || pair.when.count > 0);
  }

  PinId pin_;
  std::optional<BinnedLines> lines_;
  std::set<const Mode*> modes_;
};

// Following the lines takes a state for each row, so it is left out for a mode whose table is slow enough.
std::map<std::optional<BinnedLines>, std::set<const Mode*>> binning_modes(const RuleSetup& setup, PinId pin,
                                                                          double most) {
  if (const CaptureEvidence* capture = setup.checker.capture()) {
    if (capture->claim == nullptr || capture->claim->bin_rows == 1) return {};
    return {{BinnedLines::find(setup.design, *capture->claim, pin), {nullptr}}};
  }
  std::map<const Mode*, bool> may_be_too_fast;
  const std::vector<double>& speeds = setup.sensor.speeds;
  for (const When& table : setup.tables) {
    const Mode* mode = table.scenario != nullptr ? table.scenario->mode : nullptr;
    if (mode == nullptr || largest_row_bin(setup.design, mode->claim) == 1) continue;
    // The fastest table also stands for every speed above it.
    may_be_too_fast[mode] |= !table.speed || *table.speed > most || *table.speed == speeds.back();
  }
  std::map<std::optional<BinnedLines>, std::set<const Mode*>> modes;
  for (const auto& [mode, follows] : may_be_too_fast)
    modes[follows ? BinnedLines::find(setup.design, mode->claim, pin) : std::nullopt].insert(mode);
  return modes;
}

void check_frequencies(RuleSetup& setup) {
  const std::optional<PinId> pin = setup.design.find_pin(setup.sensor.pixel_clock);
  if (!pin) return;
  const std::string& name = setup.model.pin(*pin).name;
  for (const FrequencyLimit& row : setup.sensor.frequencies) {
    const bool binning = row.only_when_binning;
    const auto modes = binning_modes(setup, *pin, row.max);
    if (binning && modes.empty()) continue;
    const std::string topic =
        fmt::format("the frequency of {}{}", name, binning ? " while rows are summed" : "");
    const LimitId limit = setup.checker.add(
        {.rule = "frequency",
         .pins = {name},
         .subject = topic + " (0.1 % over is allowed)",
         .phrase = fmt::format("{}{} runs at", binning ? "in a mode that sums rows, " : "", name),
         .unit = "Hz",
         .range = {.max = row.max},
         .citation = row.citation,
         .slack = frequency_slack,
         .is_period = !binning});
    if (!binning) {
      setup.monitor<FrequencyMonitor>(*pin, limit, topic);
      continue;
    }
    for (const auto& [lines, own] : modes)
      setup.monitor<BinnedFrequencyMonitor>(*pin, limit, topic, lines, own);
  }
}

}  // namespace

Rule frequency_rule() { return check_frequencies; }

}  // namespace phic::checks
