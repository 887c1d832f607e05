#include <algorithm>

#include <fmt/core.h>

#include "compiler/checks/rules/pair_difference.hpp"
#include "compiler/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// The difference of two sums of ramps is straight between the ramps' ends, so its extremes lie at those.
class RatingMonitor : public Monitor {
 public:
  RatingMonitor(RuleSetup& setup, const Rating& rating, Terminal first, Terminal second)
      : model_(setup.model),
        biases_(setup.biases),
        first_(std::move(first)),
        second_(std::move(second)),
        is_size_(rating.against.empty()) {
    for (const Terminal* each : {&first_, &second_}) {
      if (BiasWindows::is_unknown(setup.design, each->name)) unknown_bias_ = each;
    }
    topic = fmt::format(fmt::runtime(is_size_ ? "the difference between {} and {}" : "{} - {}"), first_.name,
                        second_.name);
    Limit limit{.rule = "abs-max",
                .pins = {first_.name, second_.name},
                .subject = topic,
                .phrase = topic + " reaches",
                .unit = "V",
                .range = rating.range,
                .citation = rating.citation};
    if (rating.exception) {
      limit.range.max = rating.exception->ceiling;
      limit.column = "its ceiling for short pulses";
    }
    if (is_size_)
      limit.range.min =
          unknown_bias_ != nullptr && limit.range.max ? std::optional(-*limit.range.max) : std::nullopt;
    // Ramps are costly to follow through a capture's jitter, or if one spans many edges of the other pin.
    // There, they are followed only if some pair of levels could break the rating.
    const bool costly =
        setup.checker.is_capture() || (first_.pin && second_.pin &&
                                       std::max(model_.reach(*first_.pin), model_.reach(*second_.pin)) >
                                           model_.seconds(limits::followed_ramp_ticks));
    timing_matters_ = !costly || unknown_bias_ != nullptr || can_break(limit.range);
    for (const Terminal* each : {&first_, &second_}) {
      if (!each->pin) continue;
      filter.with(*each->pin,
                  timing_matters_ ? model_.reach(*each->pin) + setup.checker.sample_uncertainty() : 0);
    }
    filter.subjects = filter.pins;
    limit.margin_is_estimate = !timing_matters_ && first_.pin && second_.pin;
    const auto is_seen = [&](const Terminal& each) {
      return !each.pin || setup.checker.probed(each.pin) != nullptr;
    };
    is_observed_ = filter.pins != 0 && unknown_bias_ == nullptr && is_seen(first_) && is_seen(second_);
    limit.margin_is_estimate = limit.margin_is_estimate && !is_observed_;
    limit_ = setup.checker.add(std::move(limit));
    if (is_observed_) check_peaks(setup.checker);
  }

  void check_at_rest(Levels levels, LimitChecker& checker) override {
    if (is_observed_) return;
    const load::EdgeWindow window{levels};
    compare(difference_at(model_, first_, second_, window, 0), window, 0, {}, 0, checker);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    const load::EdgeWindow& window = pair.current->window;
    if (window.edges.size() > 1)
      checker.report_skipped_corners(topic, model_.timing_unknowns(window), pair.current->edge().pin);
    for (double load::Ramp::*end : {&load::Ramp::start, &load::Ramp::end}) {
      const Extent value = at_worst_corner(*pair.current, end);
      const double uncertainty = checker.is_capture() && timing_matters_
                                     ? uncertainty_at(*pair.current, end, checker.sample_uncertainty())
                                     : 0;
      // A level lasts from the end of one ramp to the start of the next, and counts once.
      When when = pair.when;
      if (end == &load::Ramp::start) when.count = 0;
      compare(value, window, model_.ramp(pair.current->edge()).*end, when, uncertainty, checker);
    }
  }

 private:
  // The samples themselves, overshoot included.
  void check_peaks(LimitChecker& checker) {
    filter.subjects = 0;
    Observed observed = checker.probes()->difference(first_.pin, second_.pin);
    const Uncertain fixed = first_.fixed.value - second_.fixed.value;
    const bool reversed =
        is_size_ && -observed.least.value - fixed.least() > observed.most.value + fixed.most();
    if (is_size_)
      observed.least = observed.most =
          reversed ? Observed::Sample{-observed.least.value, observed.least.time} : observed.most;
    const PinId pin = first_.pin.value_or(second_.pin.value_or(0));
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = "as measured, with any overshoot";
      found.help = fmt::format("gain {} by the levels, or by damping the edges with a series resistor",
                               format_si(std::abs(violation.measured - violation.limit), "V"));
    };
    checker.compare(limit_, observed, {fixed * (reversed ? -1 : 1), model_.pin(pin).span, {}, 0, explain});
  }

  // Whether some level of one pin against some level of the other lies outside the range.
  bool can_break(const Range& range) const {
    const std::optional<double> least = is_size_ && range.max ? std::optional(-*range.max) : range.min;
    return (range.max && can_exceed(model_, first_, second_, *range.max)) ||
           (least && can_exceed(model_, second_, first_, -*least));
  }

  Uncertain at(const EdgeContext& context, double load::Ramp::*end, const load::Corner& corner = {}) const {
    return difference_at(model_, first_, second_, context.window, model_.ramp(context.edge(), corner).*end,
                         corner);
  }

  Extent at_worst_corner(const EdgeContext& context, double load::Ramp::*end) const {
    if (context.window.edges.size() == 1) return at(context, end);
    const load::Unknowns unknowns = model_.timing_unknowns(context.window);
    return {-load::most_at_any_corner(
                unknowns, [&](const load::Corner& corner) { return -at(context, end, corner).least(); }),
            load::most_at_any_corner(
                unknowns, [&](const load::Corner& corner) { return at(context, end, corner).most(); })};
  }

  // How much the other pin could differ, had its edges been sampled a little earlier or later.
  double uncertainty_at(const EdgeContext& context, double load::Ramp::*end,
                        double sample_uncertainty) const {
    const Terminal& other = first_.pin == context.edge().pin ? second_ : first_;
    if (!other.pin) return 0;
    const load::Polyline line = model_.polyline(context.window, *other.pin);
    const double time = model_.ramp(context.edge()).*end;
    return std::max(std::abs(line.at(time - sample_uncertainty) - line.at(time)),
                    std::abs(line.at(time + sample_uncertainty) - line.at(time)));
  }

  void compare(Extent value, const load::EdgeWindow& window, double time, When when, double uncertainty,
               LimitChecker& checker) {
    if (unknown_bias_ != nullptr) {
      biases_.require(unknown_bias_->name, unknown_bias_ == &first_ ? 1 : -1, value, checker.limit(limit_));
      return;
    }
    const bool reversed = is_size_ && -value.least > value.most;
    if (is_size_) value = {0, std::max(value.most, -value.least)};

    const Terminal& adjusted = easier_to_change(reversed);
    const Terminal& other = &adjusted == &first_ ? second_ : first_;
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = fmt::format("with {} and {}", volts_in_words(first_, window, time),
                                volts_in_words(second_, window, time));
      if (const Span span = source(other, window, time))
        found.related.push_back({span, other.name + " is set here"});
      const bool lower = (&adjusted == &first_) != (violation.too_low || reversed);
      found.help = fmt::format("{} {} by {}", lower ? "lower" : "raise", adjusted.name,
                               format_si(std::abs(violation.measured - violation.limit), "V"));
      if (adjusted.pin && other.pin)
        found.help += ", or keep the two pins from these levels at the same time";
    };
    checker.compare(limit_, {value, source(adjusted, window, time), when, uncertainty, explain});
  }

  // A bias is the easiest to change on a board, then a clock's level, then a rail.
  const Terminal& easier_to_change(bool reversed) const {
    const auto ease = [&](const Terminal& each) {
      return each.pin ? (model_.pin(*each.pin).bias ? 3 : 2) : (each.fixed.span ? 1 : 0);
    };
    if (ease(first_) == ease(second_)) return reversed ? second_ : first_;
    return ease(first_) > ease(second_) ? first_ : second_;
  }

  const PinLevel& level_at(PinId pin, const load::EdgeWindow& window, double time) const {
    Level level = window.before[pin];
    for (const load::PinEdge& edge : window.edges) {
      if (edge.pin == pin && model_.ramp(edge).share(time) >= 0.5) level = edge.to;
    }
    return model_.pin(pin).levels[level];
  }

  Span source(const Terminal& each, const load::EdgeWindow& window, double time) const {
    if (!each.pin) return each.fixed.span;
    const std::optional<Stated>& bias = model_.pin(*each.pin).bias;
    return bias ? bias->span : level_at(*each.pin, window, time).volts.span;
  }

  std::string volts_in_words(const Terminal& each, const load::EdgeWindow& window, double time) const {
    const Uncertain volts = each.pin ? model_.volts_at(window, *each.pin, time, {}) : each.fixed.value;
    std::string text = fmt::format("{} at {}", each.name, format_si(volts.nominal(), "V", 4));
    if (volts.spread() > 0) text += " +- " + format_si(volts.spread(), "V");
    return text;
  }

  const load::PinModel& model_;
  BiasWindows& biases_;
  Terminal first_;
  Terminal second_;
  bool is_size_;
  bool timing_matters_ = true;
  bool is_observed_ = false;
  const Terminal* unknown_bias_ = nullptr;
  LimitId limit_ = 0;
};

void check_ratings(RuleSetup& setup) {
  const Design& design = setup.design;
  for (const Rating& rating : setup.sensor.ratings) {
    for (const auto& [first, second] : rated_pairs(design, rating)) {
      if (!BiasWindows::is_unknown(design, first.name) || !BiasWindows::is_unknown(design, second.name)) {
        setup.monitor<RatingMonitor>(rating, first, second);
        continue;
      }
      setup.checker.report({.rule = "unverified",
                            .severity = Severity::note,
                            .message = fmt::format("{} - {} was not checked, since neither bias is given",
                                                   first.name, second.name),
                            .span = design.pins[*first.pin].span,
                            .help = "measure each pin's resting voltage, and add it to the drive as `bias`",
                            .pins = {first.name, second.name}});
    }
  }
}

}  // namespace

Rule abs_max_rule() { return check_ratings; }

}  // namespace phic::checks
