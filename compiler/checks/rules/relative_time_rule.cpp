// Times that are held to other times: a duty, equal pulses, a bound such as "5 % of the period", and a bound
// that a clock's pauses are free of.
#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "compiler/checks/rules/named_edge.hpp"
#include "compiler/checks/rules/relative_monitor.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// "the rise time of RG", "the high time of E2".
std::string measured_words(const MeasuredTime& time) {
  const EdgeOf& from = time.from;
  const EdgeOf& to = time.to;
  const bool rises = from.direction == Direction::rises;
  if (time.is_edge) return fmt::format("the {} time of {}", rises ? "rise" : "fall", from.pin);
  if (from.pin == to.pin && from.level == to.level && from.direction != Direction::switches &&
      to.direction != Direction::switches) {
    if (from == to) return "the period of " + from.pin;
    const bool is_pulse = from.direction != to.direction &&
                          (from.at == to.at || (from.at == Threshold::end() && to.at == Threshold::start()));
    const std::string level = !rises ? "low" : from.level.empty() ? "high" : from.level;
    if (is_pulse && (from.level.empty() || rises != (from.level == "low")))
      return fmt::format("the {} time of {}", level, from.pin);
  }
  return fmt::format("the time from {} to {}", edge_words(from), edge_words(to));
}

// The corner at which a value is greatest.
load::Corner greatest_corner(const Uncertain& value, load::Corner rest = {}) {
  for (const Uncertain::Term& term : value.terms()) rest.values[term.unknown] = term.weight > 0 ? 1 : -1;
  return rest;
}

class BoundMonitor : public RelativeMonitor {
 public:
  BoundMonitor(RuleSetup& setup, const RelativeLimit& limit)
      : RelativeMonitor(setup, limit),
        is_max_(row.range.max.has_value()),
        figure_(row.range.max.value_or(row.range.min.value_or(0))),
        in_hertz_(!row.other && row.rule == rules::frequency && row.time.from == row.time.to && figure_ > 0) {
    const std::string words = measured_words(row.time);
    Limit bound{.subject = words, .phrase = words + " is", .unit = "s", .range = row.range};
    if (row.other) {
      bound.subject += " against " + measured_words(*row.other);
      (is_max_ ? bound.range.max : bound.range.min) = 0;
    } else if (in_hertz_) {
      bound = {
          .subject = "the frequency of " + row.time.from.pin, .unit = "Hz", .range = {.min = 1 / figure_}};
    }
    add_limit(setup.checker, std::move(bound));
  }

 private:
  void compare(const Sample& sample, LimitChecker& checker) const override {
    if (!row.other) return compare_with_figure(sample, checker);
    // The limit moves with the other time, so both are taken at one corner.
    const double sign = is_max_ ? 1 : -1;
    const load::Corner worst = greatest_corner((sample.time - sample.other * figure_) * sign);
    compare_at(worst, sample, checker);
    if (row.or_seconds && sample.time.spread() > 0) {
      const load::Corner longest = greatest_corner(sample.time * sign, worst);
      if (longest.values != worst.values) compare_at(longest, sample, checker);
    }
  }

  void compare_at(const load::Corner& corner, const Sample& sample, LimitChecker& checker) const {
    const double other = corner(sample.other);
    const double relative = figure_ * other;
    const double fixed = row.or_seconds.value_or(relative);
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = fmt::format("the limit is {} {}, which is {} here", factor_words(figure_),
                                measured_words(*row.other), format_si(other, "s", 4));
      if (row.or_seconds)
        found.label +=
            fmt::format("; or {} if that is {}", format_si(fixed, "s", 4), is_max_ ? "more" : "less");
      found.help = advice(violation, checker);
      if (violation.measured <= 0) return;
      found.help += fmt::format(", or bring {} {} to {}", measured_words(*row.other), is_max_ ? "up" : "down",
                                format_si(violation.measured / figure_, "s", 4));
    };
    checker.compare(limit_id, {Uncertain(corner(sample.time)), cause(sample), sample.when,
                               uncertainty(sample, figure_, checker), explain,
                               is_max_ ? std::max(relative, fixed) : std::min(relative, fixed)});
  }

  void compare_with_figure(const Sample& sample, LimitChecker& checker) const {
    const Uncertain& time = sample.time;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.label = "the clock is running here";
      found.help = advice({time.most(), figure_, false}, checker);
    };
    Reading reading{time, cause(sample), sample.when, checker.sample_uncertainty(), explain};
    if (in_hertz_) {
      reading.value = {1 / time.most(), 1 / time.least()};
      reading.uncertainty = 1 / time.nominal() - 1 / (time.nominal() + checker.sample_uncertainty());
    }
    checker.compare(limit_id, reading);
  }

  Span cause(const Sample& sample) const {
    if (!row.time.is_edge) return sample.end();
    const load::PinEdge& edge = sample.run.edges[sample.stretch.first]->edge();
    const std::optional<Stated>& setting =
        model.load_on(edge.pin) != nullptr ? model.pin(edge.pin).resistance : model.shape(edge).time;
    return setting ? setting->span : model.pin(edge.pin).span;
  }

  std::string advice(const Violation& violation, const LimitChecker& checker) const {
    if (!row.time.is_edge) return move_advice(model, checker, row.time.to, violation);
    const bool loaded = model.load_on(model.design().find_pin(row.time.from.pin).value()) != nullptr;
    const char* edge = row.time.from.direction == Direction::rises ? "rise time" : "fall time";
    return fmt::format("{} the driver's {}", violation.too_low ? "raise" : "lower",
                       loaded ? "resistance" : edge);
  }

  bool is_max_;
  double figure_;
  bool in_hertz_;  // the rule `frequency` is measured in hertz, whoever states it
};

class DutyMonitor : public RelativeMonitor {
 public:
  DutyMonitor(RuleSetup& setup, const RelativeLimit& limit) : RelativeMonitor(setup, limit) {
    add_limit(setup.checker, {.subject = "the duty of " + row.period.pin, .unit = "%", .range = row.range});
  }

 private:
  void compare(const Sample& sample, LimitChecker& checker) const override {
    const double period = sample.other.nominal();
    if (period <= 0) return;  // `pulse-width` reports a pin that turns back so soon
    const auto duty_at_worst = [&](std::optional<double> bound, double sign) {
      const double near = bound.value_or(sample.time.nominal() / period);
      const load::Corner corner = greatest_corner((sample.time - sample.other * near) * sign);
      return corner(sample.time) / corner(sample.other);
    };
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = fmt::format("high for {} of a period of {}",
                                format_si(violation.measured * period, "s", 4), format_si(period, "s", 4));
      found.help = move_advice(model, checker, row.time.to,
                               {violation.measured * period, violation.limit * period, violation.too_low});
      found.help += fmt::format(", or its rise as much {}", violation.too_low ? "earlier" : "later");
    };
    checker.compare(limit_id, {{duty_at_worst(row.range.min, -1), duty_at_worst(row.range.max, 1)},
                               sample.end(),
                               sample.when,
                               checker.sample_uncertainty() / period,
                               explain,
                               0,
                               period});
  }
};

class EqualTimesMonitor : public RelativeMonitor {
 public:
  EqualTimesMonitor(RuleSetup& setup, const RelativeLimit& limit) : RelativeMonitor(setup, limit) {
    // A design may change the time, as long as each frame keeps to one.
    follows_changes = false;
    const double tick = setup.design.tick > 0 ? setup.design.seconds(1) : model.seconds(1);
    add_limit(setup.checker, {.subject = "the change in " + measured_words(row.time),
                              .unit = "s",
                              .range = {.max = row.range.max.value_or(tick / 2)}});
  }

 private:
  void compare(const Sample& sample, LimitChecker& checker) const override {
    const Uncertain change = sample.time - sample.other;
    const double size = std::abs(change.nominal());
    // Both the change and the change back point to the longer time, and so make one finding.
    const bool grows = change.nominal() > 0;
    const Stretch longer = grows ? sample.stretch : *sample.other_stretch;
    const Stretch shorter = grows ? *sample.other_stretch : sample.stretch;
    const double most = std::max(sample.time.nominal(), sample.other.nominal());
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.message = fmt::format("{} changes between {} and {}, but {} needs it to stay the same",
                                  measured_words(row.time), format_si(most - size, "s", 6),
                                  format_si(most, "s", 6), checker.limit(limit_id).owner);
      if (row.range.max) found.message += " within " + format_si(violation.limit, "s", 4);
      if (const Span end = sample.run.edges[shorter.last]->edge().origin; end != found.span)
        found.related.push_back({end, "the shorter one ends here"});
      found.help = size > violation.limit
                       ? move_advice(model, checker, row.time.to, {most, most - size, false}) +
                             ", or make the shorter one as long"
                       : "narrow the tolerances of these edges";
    };
    checker.compare(limit_id, {{std::max(size - change.spread(), 0.0), size + change.spread()},
                               sample.run.edges[longer.last]->edge().origin,
                               sample.run.when_of(longer.first),
                               uncertainty(sample, 1, checker),
                               explain});
  }
};

void check_relative_times(RuleSetup& setup) {
  for (const RelativeLimit& row : setup.sensor.relative_limits) {
    std::vector<EdgeOf> edges{row.time.from, row.time.to};
    if (row.other) edges.insert(edges.end(), {row.other->from, row.other->to});
    if (row.unless) edges.push_back(*row.unless);
    if (!can_measure(setup, edges, row.during, row.citation)) continue;
    switch (row.kind) {
      case RelativeLimit::Kind::bound:
        setup.monitor<BoundMonitor>(row);
        break;
      case RelativeLimit::Kind::duty:
        setup.monitor<DutyMonitor>(row);
        break;
      case RelativeLimit::Kind::equal:
        setup.monitor<EqualTimesMonitor>(row);
        break;
    }
  }
}

}  // namespace

Rule relative_time_rule() { return check_relative_times; }

}  // namespace phic::checks
