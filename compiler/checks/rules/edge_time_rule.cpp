#include <algorithm>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

class EdgeTimeMonitor : public Monitor {
 public:
  EdgeTimeMonitor(RuleSetup& setup, PinId id) : model_(setup.model), pin_(model_.pin(id)), id_(id) {
    filter.with_timing(model_, id).subjects = mask_of(id);
    topic = "the speed of the edges on " + pin_.name;
    const bool lacks_times =
        model_.load_on(id) == nullptr && (!pin_.edges[0][1].time || !pin_.edges[1][0].time);
    for (const SwitchingLimit& row : setup.sensor.switching) {
      const std::optional<Level> top = pin_.find_level(row.level);
      if (row.pin != pin_.name || !top) continue;
      const std::string where =
          row.level == "high" ? pin_.name : fmt::format("the {} pulse on {}", row.level, pin_.name);
      const auto add = [&](const std::string& subject, Range range, const char* column) {
        return setup.checker.add({.rule = "edge-time",
                                  .pins = {pin_.name},
                                  .subject = subject,
                                  .unit = "s",
                                  .range = range,
                                  .citation = row.citation,
                                  .column = column,
                                  .speed = row.speed,
                                  .may_go_unmeasured = lacks_times});
      };
      rows_.push_back({&row, *top, add("the rise time of " + where, row.rise, "tr"),
                       add("the fall time of " + where, row.fall, "tf")});
      if (const ProbedPin* probed = setup.checker.probed(id))
        check_extremes(*probed, rows_.back(), setup.checker);
      if (!row.fall_below_rise) continue;
      wants_pairs = true;
      rows_.back().balance =
          add(fmt::format("the fall time of {} against its rise time", where), {.min = 0}, "tf against tr");
    }
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.current == nullptr) return;
    const load::PinEdge& edge = pair.current->edge();
    const std::optional<Stated> time = time_of(*pair.current);
    if (!time) return;
    const When when = pair.when_of_current();

    for (const Row& row : rows_) {
      if (row.top != std::max(edge.from, edge.to)) continue;
      if (checker.probed(id_) == nullptr)
        checker.compare(edge.rises() ? row.rise : row.fall,
                        {time->value, time->span, when, 0, advice(edge.rises())});
      if (!row.balance || edge.rises() || pair.previous == nullptr || !pair.previous->edge().rises())
        continue;
      if (const std::optional<Stated> rise = time_of(*pair.previous))
        compare_balance(row, *rise, *time, when, checker);
    }
  }

  // An isolated rise and fall, against the slowest table.
  void check_without_waveform(LimitChecker& checker) override {
    const std::vector<double>& speeds = sensor_of(model_.design()).speeds;
    const When when{.speed = speeds.empty() ? Speed{} : speeds.front()};
    for (const load::PinEdge& edge :
         {load::PinEdge{.pin = id_, .from = 0, .to = 1}, load::PinEdge{.pin = id_, .from = 1, .to = 0}}) {
      EdgeContext isolated{.window = {.edges = {edge}}};
      isolated.window.before.set(id_, edge.from);
      check({.current = &isolated, .when = when}, checker);
    }
  }

 private:
  struct Row {
    const SwitchingLimit* limits;
    Level top;
    LimitId rise;
    LimitId fall;
    std::optional<LimitId> balance;
  };

  decltype(Reading::explain) advice(bool rises) const {
    return [this, rises](const Violation& violation, Diagnostic& found) {
      const bool loaded = model_.load_on(id_) != nullptr;
      if (loaded) found.label = "into the sensor's load";
      const char* setting = loaded ? "resistance" : rises ? "rise time" : "fall time";
      found.help = fmt::format("{} the driver's {}", violation.too_low ? "raise" : "lower", setting);
    };
  }

  void check_extremes(const ProbedPin& probed, const Row& row, LimitChecker& checker) const {
    for (Level below = 0; below < row.top; ++below) {
      checker.compare(row.rise, probed.edge_times[below][row.top], {{0, 0}, pin_.span, {}, 0, advice(true)});
      checker.compare(row.fall, probed.edge_times[row.top][below], {{0, 0}, pin_.span, {}, 0, advice(false)});
    }
  }

  // Empty if the design does not say.
  std::optional<Stated> time_of(const EdgeContext& context) const {
    if (model_.load_on(id_) == nullptr) return model_.shape(context.edge()).time;
    const load::EdgeTiming timing = model_.timing_at_pin(context.window, context.centre);
    return Stated{timing.arrive - timing.leave, pin_.resistance ? pin_.resistance->span : pin_.span};
  }

  // The limit moves with the rise time, so both are taken at the corner where they are furthest apart.
  static void compare_balance(const Row& row, const Stated& rise, const Stated& fall, When when,
                              LimitChecker& checker) {
    const double allowance = *row.limits->fall_below_rise;
    const Uncertain lead = rise.value - fall.value;
    load::Corner worst;
    for (const Uncertain::Term& term : lead.terms()) worst.values[term.unknown] = term.weight > 0 ? 1 : -1;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.label = fmt::format("more than {} under the {} rise", format_si(allowance, "s"),
                                format_si(worst(rise.value), "s"));
      found.help = "slow the fall, or speed up the rise";
    };
    Reading reading{Uncertain(worst(fall.value)), fall.span, when, 0, explain};
    reading.uncertainty =
        checker.sample_uncertainty(checker.limit(*row.balance).pins) - checker.sample_uncertainty();
    reading.offset = worst(rise.value) - allowance;
    checker.compare(*row.balance, reading);
  }

  const load::PinModel& model_;
  const Pin& pin_;
  PinId id_;
  std::vector<Row> rows_;
};

void check_edge_times(RuleSetup& setup) {
  for (PinId id = 0; id < setup.design.pin_count(); ++id) {
    const auto is_own = [&](const SwitchingLimit& row) { return row.pin == setup.design.pins[id].name; };
    if (std::ranges::any_of(setup.sensor.switching, is_own)) setup.monitor<EdgeTimeMonitor>(id);
  }
}

}  // namespace

Rule edge_time_rule() { return check_edge_times; }

}  // namespace phic::checks
