#include <cmath>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "compiler/checks/rules/named_edge.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// A pulse is a level that a pin leaves the way it came. Its width is its flat part.
class PulseMonitor : public Monitor {
 public:
  PulseMonitor(RuleSetup& setup, PinId id) : model_(setup.model), pin_(model_.pin(id)), id_(id) {
    filter.with_timing(model_, id).subjects = mask_of(id);
    wants_pairs = true;
    needs_later_edges = false;
    topic = "the width of the pulses on " + pin_.name;
    for (const SwitchingLimit& row : setup.sensor.switching) {
      const std::optional<Level> top = pin_.find_level(row.level);
      if (row.pin != pin_.name || !top) continue;
      if (row.widths_at && !can_measure(setup, {{.pin = row.pin, .at = *row.widths_at}}, "", row.citation))
        continue;
      limits_.push_back(
          {add_limit(setup.checker, *top, row.high_width, "twh", row), *top, true, row.widths_at});
      limits_.push_back({add_limit(setup.checker, 0, row.low_width, "twl", row), 0, false, row.widths_at});
    }
    for (const PinLevel& level : pin_.levels) {
      full_swing_.push_back(
          setup.checker.add({.rule = "pulse-width",
                             .pins = {pin_.name},
                             .subject = fmt::format("the {} time of {}", level.name, pin_.name),
                             .unit = "s",
                             .range = {.min = 0},
                             .only_when_broken = true}));
    }
    if (const ProbedPin* probed = setup.checker.probed(id)) check_reach(*probed, setup.checker);
  }

  void check_unfinished(const EdgePair& pair, LimitChecker& checker) override {
    const Reading reading{.value = Uncertain(model_.seconds(pair.distance)),
                          .span = pair.previous->edge().origin,
                          .when = pair.when,
                          .uncertainty = checker.sample_uncertainty(),
                          .is_cut_off = true};
    compare_all(pair, reading, checker);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.previous == nullptr) return;
    const load::PinEdge& first = pair.previous->edge();
    if (pair.current == nullptr) {
      compare_all(pair, {{HUGE_VAL, HUGE_VAL}, first.origin, pair.when}, checker);
      return;
    }
    if (first.rises() == pair.current->edge().rises()) return;
    const load::EdgeTiming in = model_.timing_at_pin(pair.previous->window, pair.previous->centre);
    const load::EdgeTiming out = model_.timing_at_pin(pair.current->window, pair.current->centre);
    const Uncertain width = out.leave + model_.seconds(pair.distance) - in.arrive;

    Reading reading{width, first.origin, pair.when, checker.sample_uncertainty()};
    const auto explain_width = [&](const Violation& violation, Diagnostic& found) {
      explain(pair, in, out, violation, found, checker.is_capture());
    };
    reading.explain = explain_width;
    if (!compare_all(pair, reading, checker)) return;
    reading.explain = [&](const Violation& violation, Diagnostic& found) {
      explain_width(violation, found);
      found.message =
          fmt::format("{} turns back before it reaches its {} level", pin_.name, pin_.levels[first.to].name);
    };
    checker.compare(full_swing_[first.to], reading);
  }

 private:
  struct WidthLimit {
    LimitId id;
    Level level;
    bool is_top;
    std::optional<Threshold> at;
  };

  LimitId add_limit(LimitChecker& checker, Level level, Range range, const char* column,
                    const SwitchingLimit& row) const {
    const std::string& name = pin_.levels[level].name;
    return checker.add({.rule = "pulse-width",
                        .pins = {pin_.name},
                        .subject = fmt::format("the {} time of {}", name, pin_.name),
                        .phrase = fmt::format("{} is {}{} for", pin_.name, name == "read" ? "at " : "", name),
                        .unit = "s",
                        .range = range,
                        .citation = row.citation,
                        .column = column,
                        .speed = row.speed,
                        .is_width = true});
  }

  void check_reach(const ProbedPin& probed, LimitChecker& checker) const {
    for (Level level = 0; level < pin_.level_count(); ++level) {
      const std::string& name = pin_.levels[level].name;
      const LimitId id =
          checker.add({.rule = "pulse-width",
                       .pins = {pin_.name},
                       .subject = fmt::format("how near {} comes to its {} level", pin_.name, name),
                       .phrase = fmt::format("on the way to its {} level, {} turns back at", name, pin_.name),
                       .unit = "%",
                       .range = {.min = 0.9},
                       .owner = "a full swing",
                       .only_when_broken = true});
      const auto explain = [](const Violation& /*violation*/, Diagnostic& found) {
        found.help = "lengthen the pulse, or make the edges faster";
      };
      checker.compare(id, probed.levels[level].reach, {{0, 0}, pin_.span, {}, 0, explain});
    }
  }

  // False if a minimum is broken, which says all that "too short to reach its level" would.
  bool compare_all(const EdgePair& pair, const Reading& flat, LimitChecker& checker) const {
    const load::PinEdge& first = pair.previous->edge();
    bool kept = true;
    for (const WidthLimit& limit : limits_) {
      if (limit.level != first.to || limit.is_top != first.rises()) continue;
      const Reading reading =
          limit.at && pair.current != nullptr ? at_threshold(pair, flat, *limit.at, checker) : flat;
      kept &= checker.compare(limit.id, reading) || !checker.limit(limit.id).range.min;
    }
    return kept;
  }

  Reading at_threshold(const EdgePair& pair, Reading reading, const Threshold& at,
                       const LimitChecker& checker) const {
    const bool high = pair.previous->edge().rises();
    const MeasuredTime time{{pin_.name, high ? Direction::rises : Direction::falls, "", at},
                            {pin_.name, high ? Direction::falls : Direction::rises, "", at}};
    reading.value = time_between(model_, *pair.previous, *pair.current, pair.distance, time);
    reading.explain = [this, time, &checker](const Violation& violation, Diagnostic& found) {
      found.label = fmt::format("from {} to {}", edge_words(time.from), edge_words(time.to));
      found.help = move_advice(model_, checker, time.to, violation);
    };
    return reading;
  }

  void explain(const EdgePair& pair, const load::EdgeTiming& in, const load::EdgeTiming& out,
               const Violation& violation, Diagnostic& found, bool is_capture) const {
    const bool high = pair.previous->edge().rises();
    const double first_edge = (in.arrive - in.leave).most();
    const double second_edge = (out.arrive - out.leave).most();
    const double scheduled = model_.seconds(pair.distance);
    const bool loaded = model_.load_on(id_) != nullptr;
    found.label = fmt::format("{}, less {} the {} {} and the {} {}", format_si(scheduled, "s", 4),
                              loaded ? "part of" : "half of", format_si(first_edge, "s"),
                              high ? "rise" : "fall", format_si(second_edge, "s"), high ? "fall" : "rise");
    const double skew = (out.middle - in.middle).least();
    if (!loaded && std::abs(skew) > 1e-13)
      found.label += fmt::format(", and {} for unequal delays", format_si(skew, "s"));
    if (const Span end = pair.current->edge().origin; end != found.span)
      found.related.push_back({end, "the pulse ends here"});

    const double wanted = scheduled + violation.limit - violation.measured;
    const double ticks = wanted / model_.seconds(1);
    const auto whole =
        static_cast<Ticks>(violation.too_low ? std::ceil(ticks - 1e-9) : std::floor(ticks + 1e-9));
    if (!std::isfinite(wanted)) return;
    found.help = fmt::format("hold it for {}{}", violation.too_low ? "" : "at most ",
                             is_capture ? format_si(wanted, "s") : count_of(whole, "tick"));
    const double edges = first_edge + second_edge - 2 * (violation.limit - violation.measured);
    if (!violation.too_low || edges <= 0) return;
    found.help += loaded ? ", or lower the driver's resistance"
                         : ", or bring rise + fall down to " + format_si(edges, "s");
  }

  const load::PinModel& model_;
  const Pin& pin_;
  PinId id_;
  std::vector<WidthLimit> limits_;
  std::vector<LimitId> full_swing_;  // for each level
};

void check_pulse_widths(RuleSetup& setup) {
  for (PinId id = 0; id < setup.design.pin_count(); ++id) {
    if (!setup.design.pins[id].is_signal) setup.monitor<PulseMonitor>(id);
  }
}

}  // namespace

Rule pulse_width_rule() { return check_pulse_widths; }

}  // namespace phic::checks
