// Edge-to-edge rules, whether the sensor's file or the design states them.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "compiler/checks/rules/interval_monitors.hpp"
#include "compiler/checks/rules/named_edge.hpp"

namespace phic::checks {
namespace {

// Reads 1 for an edge during which, from 10 % to 90 %, the other pin is not flat at its level, and else 0.
class SteadyMonitor : public Monitor {
 public:
  SteadyMonitor(RuleSetup& setup, const SteadyLimit& row, PinId steady)
      : model_(setup.model),
        row_(row),
        steady_(steady),
        moving_(setup.design, row.moving),
        edge_words_(edge_words(row.moving) + (row.during.empty() ? "" : " in " + row.during)),
        level_(model_.pin(steady).find_level(row.level)) {
    filter.with_timing(model_, steady, true).with_timing(model_, moving_.pin(), true);
    filter.subjects = mask_of(moving_.pin());
    filter.with(steady, filter.reach[steady] + setup.checker.sample_uncertainty());
    filter.marker = marker_of(setup.design, row.during);
    topic = fmt::format("the level of {} during {}", row.pin, edge_words_);
    Limit limit = timing_limit({row.pin, row.moving.pin}, row.citation);
    limit.subject = fmt::format("whether {} leaves {} during {}", row.pin, row.level, edge_words_);
    limit.range.max = 0;
    limit_ = setup.checker.add(std::move(limit));
  }

  std::optional<int> select(const EdgeContext& candidate, int& /*memory*/) const override {
    const load::PinEdge& edge = candidate.edge();
    return moving_.matches(edge) && edge.in_block != load::InBlock::no ? std::optional(0) : std::nullopt;
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    const EdgeContext& context = *pair.current;
    const load::EdgeTiming own = model_.timing_at_pin(context.window, context.centre);
    double clearance = HUGE_VAL;  // from the steady pin's nearest edge
    if (const auto last = context.last_of(steady_))
      clearance = (own.leave - model_.timing_at_pin(context.window, *last).arrive).least();
    if (const auto next = context.next_of(steady_)) {
      clearance =
          std::min(clearance, (model_.timing_at_pin(context.window, *next).leave - own.arrive).least());
    }
    constexpr double touching = 1e-15;
    const bool at_level = context.levels_before()[steady_] == level_;
    const double broken = at_level && clearance > touching ? 0 : 1;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.message = fmt::format(
          "{} must stay {} during {}, but it {}", row_.pin, row_.level, edge_words_,
          clearance > touching ? "is " + model_.pin(steady_).levels[context.levels_before()[steady_]].name
                               : "is switching too");
      found.help = fmt::format("move the edge to where {} is {} and still", row_.pin, row_.level);
    };
    const double uncertainty = std::abs(clearance) < checker.sample_uncertainty() ? 1 : 0;
    checker.compare(limit_, {Uncertain(broken), context.edge().origin, pair.when, uncertainty, explain});
  }

 private:
  const load::PinModel& model_;
  const SteadyLimit& row_;
  PinId steady_;
  NamedEdge moving_;
  std::string edge_words_;
  std::optional<Level> level_;
  LimitId limit_ = 0;
};

// A capture does not show which block plays. True if the rule is passed over for that, which is then
// reported.
bool needs_blocks(RuleSetup& setup, const std::string& during, const Citation& citation) {
  if (during.empty() || !setup.checker.is_capture()) return false;
  setup.checker.report(
      {.rule = "unverified",
       .severity = Severity::note,
       .message = fmt::format(
           "the rules that hold during {0} were not checked: a capture does not show when {0} plays", during),
       .span = citation.span,
       .help = "check the design too; a rule without `during` is checked in a capture"});
  return true;
}

void inspect_timing(RuleSetup& setup) {
  const Design& design = setup.design;
  for (const auto* rows : {&setup.sensor.intervals, &design.intervals}) {
    for (const IntervalLimit& row : *rows) {
      const bool has_pins = design.find_pin(row.from.pin) && design.find_pin(row.to.pin) &&
                            (!row.counted || design.find_pin(row.counted->pin));
      if (!has_pins || needs_blocks(setup, row.during, row.citation)) continue;
      if (row.range.has_negative_bound() && row.from != row.to) {
        (row.range.min && row.range.max ? monitor_in_either_order : monitor_nearest_edge)(setup, row);
      } else {
        monitor_in_order(setup, row);
      }
    }
  }
  for (const auto* rows : {&setup.sensor.steady, &design.steady}) {
    for (const SteadyLimit& row : *rows) {
      const std::optional<PinId> steady = design.find_pin(row.pin);
      if (!steady || !design.find_pin(row.moving.pin) || needs_blocks(setup, row.during, row.citation))
        continue;
      setup.monitor<SteadyMonitor>(row, *steady);
    }
  }
}

}  // namespace

Rule timing_rule() { return inspect_timing; }

}  // namespace phic::checks
