// Edge-to-edge rules, whether the sensor's file or the design states them.
#include <algorithm>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

std::string edge_words(const EdgeOf& edge) {
  if (edge.direction == Direction::switches) return "an edge of " + edge.pin;
  return fmt::format("{}'s {}", edge.pin, edge.direction == Direction::rises ? "rise" : "fall");
}

Limit timing_limit(const std::string& first, const std::string& second, const Citation& citation) {
  Limit limit{.rule = "timing",
              .pins = {first},
              .citation = citation,
              .owner = citation.table.empty() ? "the design" : ""};
  if (second != first) limit.pins.push_back(second);
  return limit;
}

// Of several `from` edges before a `to` edge, the last is held to the minimum and the first to the maximum.
class IntervalMonitor : public Monitor {
 public:
  IntervalMonitor(RuleSetup& setup, const IntervalLimit& row, PinId from, PinId to, bool for_maximum)
      : model_(setup.model), row_(row), from_(from), to_(to), for_maximum_(for_maximum) {
    filter.with_timing(model_, from).with_timing(model_, to).subjects = mask_of(from) | mask_of(to);
    wants_pairs = true;
    const bool is_period = from == to && row.from.direction == row.to.direction;
    topic = fmt::format("the time from {} to {}", edge_words(row.from),
                        is_period ? "the next" : edge_words(row.to));
    Limit limit = timing_limit(row.from.pin, row.to.pin, row.citation);
    limit.rule = row.rule;
    limit.subject = topic;
    limit.unit = "s";
    limit.range = for_maximum ? Range{.max = row.range.max} : Range{row.range.min, row.range.typ};
    // The rule `frequency` is measured in hertz, whoever states it.
    in_hertz_ = is_period && row.rule == rules::frequency;
    if (in_hertz_) {
      limit.subject = "the frequency of " + row.from.pin;
      limit.unit = "Hz";
      const auto inverse = [](std::optional<double> time) {
        return time ? std::optional(1 / *time) : std::nullopt;
      };
      limit.range = {inverse(limit.range.max), inverse(limit.range.typ), inverse(limit.range.min)};
    }
    limit_ = setup.checker.add(std::move(limit));
  }

  // `memory` is whether a `from` edge waits for its `to`.
  std::optional<int> select(const EdgeContext& candidate, int& memory) const override {
    const bool stops = memory == 1 && matches(candidate.edge(), to_, row_.to.direction);
    const bool starts =
        matches(candidate.edge(), from_, row_.from.direction) && (memory == 0 || stops || !for_maximum_);
    if (starts || stops) memory = starts ? 1 : 0;
    const int tag = (starts ? start_tag : 0) | (stops ? stop_tag : 0);
    return tag == 0 ? std::nullopt : std::optional(tag);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.previous == nullptr || (pair.previous->tag & start_tag) == 0) return;
    const Span start = pair.previous->edge().origin;
    if (pair.current == nullptr) {
      const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
        found.message =
            fmt::format("{} is never followed by {}, which must come within {}", edge_words(row_.from),
                        edge_words(row_.to), format_si(*row_.range.max, "s"));
      };
      if (for_maximum_)
        checker.compare(limit_, {Uncertain(in_hertz_ ? 0 : HUGE_VAL), start, pair.when, 0, explain});
      return;
    }
    if ((pair.current->tag & stop_tag) == 0) return;
    const Uncertain time = model_.timing_at_pin(pair.current->window, pair.current->centre).middle +
                           model_.seconds(pair.distance) -
                           model_.timing_at_pin(pair.previous->window, pair.previous->centre).middle;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      if (start != found.span) found.related.push_back({start, "counted from here"});
      const double miss = for_maximum_ ? time.most() - *row_.range.max : *row_.range.min - time.least();
      const auto ticks = static_cast<Ticks>(std::ceil(miss / model_.seconds(1) - 1e-9));
      found.help = fmt::format("move {} {} {}", edge_words(row_.to),
                               checker.is_capture() ? format_si(miss, "s") : count_of(ticks, "tick"),
                               for_maximum_ ? "earlier" : "later");
    };
    Reading reading{time, pair.current->edge().origin, pair.when, checker.sample_uncertainty(), explain};
    if (in_hertz_) {
      reading.value = {1 / time.most(), 1 / time.least()};
      reading.uncertainty = 1 / time.nominal() - 1 / (time.nominal() + checker.sample_uncertainty());
    }
    checker.compare(limit_, reading);
  }

 private:
  static constexpr int start_tag = 1;
  static constexpr int stop_tag = 2;

  const load::PinModel& model_;
  const IntervalLimit& row_;
  PinId from_;
  PinId to_;
  bool for_maximum_;
  bool in_hertz_ = false;
  LimitId limit_ = 0;
};

// Reads 1 for an edge during which, from 10 % to 90 %, the other pin is not flat at its level, and else 0.
class SteadyMonitor : public Monitor {
 public:
  SteadyMonitor(RuleSetup& setup, const SteadyLimit& row, PinId steady, PinId moving)
      : model_(setup.model),
        row_(row),
        steady_(steady),
        moving_(moving),
        level_(model_.pin(steady).find_level(row.level)) {
    filter.with_timing(model_, steady, true).with_timing(model_, moving, true).subjects = mask_of(moving);
    filter.with(steady, filter.reach[steady] + setup.checker.sample_uncertainty());
    topic = fmt::format("the level of {} during {}", row.pin, edge_words(row.during));
    Limit limit = timing_limit(row.pin, row.during.pin, row.citation);
    limit.subject = fmt::format("whether {} leaves {} during {}", row.pin, row.level, edge_words(row.during));
    limit.range.max = 0;
    limit_ = setup.checker.add(std::move(limit));
  }

  std::optional<int> select(const EdgeContext& candidate, int& /*memory*/) const override {
    return matches(candidate.edge(), moving_, row_.during.direction) ? std::optional(0) : std::nullopt;
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    const EdgeContext& context = *pair.current;
    const load::EdgeTiming own = model_.timing_at_pin(context.window, context.centre);
    double clearance = HUGE_VAL;  // from the steady pin's nearest edge
    if (const auto last = context.last_of(steady_))
      clearance = (own.leave - model_.timing_at_pin(context.window, *last).arrive).least();
    if (const auto next = context.next_of(steady_)) {
      clearance = std::min(clearance, (model_.timing_at_pin(context.window, *next).leave - own.arrive).least());
    }
    constexpr double touching = 1e-15;
    const bool at_level = context.levels_before()[steady_] == level_;
    const double broken = at_level && clearance > touching ? 0 : 1;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.message = fmt::format(
          "{} must stay {} during {}, but it {}", row_.pin, row_.level, edge_words(row_.during),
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
  PinId moving_;
  std::optional<Level> level_;
  LimitId limit_ = 0;
};

void inspect_timing(RuleSetup& setup) {
  const Design& design = setup.design;
  for (const auto* rows : {&setup.sensor.intervals, &design.intervals}) {
    for (const IntervalLimit& row : *rows) {
      const std::optional<PinId> from = design.find_pin(row.from.pin);
      const std::optional<PinId> to = design.find_pin(row.to.pin);
      if (!from || !to) continue;
      if (row.range.min || !row.range.max) setup.monitor<IntervalMonitor>(row, *from, *to, false);
      if (row.range.max) setup.monitor<IntervalMonitor>(row, *from, *to, true);
    }
  }
  for (const auto* rows : {&setup.sensor.steady, &design.steady}) {
    for (const SteadyLimit& row : *rows) {
      const std::optional<PinId> steady = design.find_pin(row.pin);
      const std::optional<PinId> moving = design.find_pin(row.during.pin);
      if (steady && moving) setup.monitor<SteadyMonitor>(row, *steady, *moving);
    }
  }
}

}  // namespace

Rule timing_rule() { return inspect_timing; }

}  // namespace phic::checks
