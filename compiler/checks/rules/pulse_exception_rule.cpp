#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "compiler/checks/rules/pair_difference.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// The stretches for which one pin is further above another than the plain rating allows. Time is shared out
// among the edges, each taking what is nearer to it than to its neighbours, so that every crossing of the
// rating belongs to one selected edge.
class ExceptionMonitor : public Monitor {
 public:
  ExceptionMonitor(RuleSetup& setup, const Rating& rating, Terminal upper, Terminal lower)
      : model_(setup.model),
        upper_(std::move(upper)),
        lower_(std::move(lower)),
        threshold_(*rating.range.max + 1e-8) {
    for (const Terminal* each : {&upper_, &lower_})
      reach_ = std::max(reach_, each->pin ? model_.reach(*each->pin) : 0);
    for (const Terminal* each : {&upper_, &lower_}) {
      if (each->pin) filter.with(*each->pin, reach_);
    }
    filter.subjects = filter.pins;
    wants_pairs = true;
    has_total = true;
    const std::string state =
        fmt::format("more than {} above {}", format_si(*rating.range.max, "V"), lower_.name);
    topic = fmt::format("the time for which {} is {}", upper_.name, state);
    Limit limit{.rule = "pulse-exception",
                .pins = {upper_.name, lower_.name},
                .subject = topic,
                .phrase = fmt::format("{} is {} for", upper_.name, state),
                .unit = "s",
                .range = {.max = rating.exception->width},
                .citation = rating.citation,
                .column = "footnote, clock width",
                .exclusive = true};
    width_ = setup.checker.add(limit);
    limit.subject = fmt::format("the share of the cycle for which {} is {}", upper_.name, state);
    limit.phrase = fmt::format("the share of the cycle for which {} is {} is", upper_.name, state);
    limit.unit = "1";
    limit.range.max = rating.exception->duty;
    limit.column = "footnote, duty factor";
    duty_ = setup.checker.add(limit);
  }

  std::optional<int> select(const EdgeContext& candidate, int& /*memory*/) const override {
    return crossings(candidate, false).empty() ? std::nullopt : std::optional(0);
  }

  void check_at_rest(Levels levels, LimitChecker& checker) override {
    if (checker.is_capture() || excess({levels}, 0) <= 0) return;
    compare_endless(upper_.pin ? model_.pin(*upper_.pin).span : upper_.fixed.span, {}, "in reset", checker);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.current == nullptr) {
      if (crossings(*pair.previous, false).back().upward) {
        compare_endless(pair.previous->edge().origin, pair.when, "from here on", checker);
      }
      return;
    }
    for (const Stretch& stretch : stretches(pair)) {
      const auto explain = [&](const Violation& violation, Diagnostic& found) {
        found.help = fmt::format(
            "shorten the pulse by at least {}",
            count_of(static_cast<Ticks>((violation.measured - violation.limit) / model_.seconds(1)) + 1,
                     "tick"));
        if (checker.is_capture()) found.help = "shorten the pulse";
      };
      checker.compare(width_,
                      {stretch.length, stretch.origin, pair.when, checker.sample_uncertainty(), explain});
    }
  }

  void check_held(Levels levels, Ticks ticks, When when, LimitChecker& checker) override {
    if (excess({levels}, 0) > 0)
      compare_cut_off(ticks, upper_.pin ? model_.pin(*upper_.pin).span : upper_.fixed.span, when, checker);
  }

  void check_unfinished(const EdgePair& pair, LimitChecker& checker) override {
    if (crossings(*pair.previous, false).back().upward)
      compare_cut_off(pair.distance, origin_of(*pair.previous), pair.when, checker);
  }

  void add_to_total(const EdgePair& pair) override {
    if (pair.current == nullptr) return;
    const std::vector<Stretch> ended = stretches(pair);
    if (ended.empty()) total_.longest_pause = std::max(total_.longest_pause, model_.seconds(pair.distance));
    for (const Stretch& stretch : ended) {
      total_.shortest = std::min(total_.shortest, stretch.length.most());
      total_.seconds = total_.seconds + stretch.length * static_cast<double>(pair.when.count);
      total_.stretches += pair.when.count;
      if (stretch.length.most() <= total_.longest) continue;
      total_.longest = stretch.length.most();
      total_.origin = stretch.origin;
      total_.when = pair.when;
    }
  }

  double summand(const EdgePair& pair) const override {
    double seconds = 0;
    for (const Stretch& stretch : stretches(pair)) seconds += stretch.length.most();
    return seconds / model_.seconds(1);
  }

  void check_total(Ticks length, bool from_reset, LimitChecker& checker) override {
    Total total = std::exchange(total_, {});
    if (total.stretches == 0) return;
    double seconds = model_.seconds(length);
    // A capture may have caught one pulse more than its share of the cycles; with only a few, anything.
    double uncertainty = (total.stretches < 3 ? total.seconds.most() : total.longest) / seconds;
    if (checker.is_capture() &&
        is_regular(total, seconds, checker.sample_uncertainty(checker.limit(duty_).pins))) {
      total.seconds = total.longest;
      seconds = total.longest + total.longest_pause;
      uncertainty = 2 * checker.sample_uncertainty(checker.limit(duty_).pins) / seconds;
    }
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = fmt::format("{} in {}", format_si(total.seconds.most(), "s"), format_si(seconds, "s"));
      if (from_reset) found.label += " of the start-up block and the first cycle";
      found.help = fmt::format(
          "bring that under {}, or make {} longer than {}", format_si(violation.limit * seconds, "s"),
          from_reset ? "those two" : "the cycle", format_si(total.seconds.most() / violation.limit, "s"));
    };
    total.when.count = from_reset ? 0 : total.stretches;
    checker.compare(duty_, {total.seconds * (1 / seconds), total.origin, total.when,
                            checker.is_capture() ? uncertainty : 0, explain});
  }

 private:
  struct Crossing {
    Uncertain time;
    bool upward = false;
  };

  struct Stretch {
    Uncertain length;
    Span origin;
  };

  struct Total {
    Uncertain seconds;
    std::int64_t stretches = 0;
    double longest = 0;
    double shortest = HUGE_VAL;
    double longest_pause = 0;  // between two stretches
    Span origin;
    When when;
  };

  // Whether a capture shows equal pulses, a frame apart from its start to its end: then one gives the duty.
  static bool is_regular(const Total& total, double seconds, double sample_uncertainty) {
    constexpr double pulses_in_shortest_frame = 100;
    const double frames = seconds / (total.longest + total.longest_pause);
    return total.stretches > 1 && total.longest - total.shortest <= 2 * sample_uncertainty &&
           total.longest_pause > pulses_in_shortest_frame * total.longest &&
           std::abs(frames - static_cast<double>(total.stretches)) < 1;
  }

  double excess(const load::EdgeWindow& window, double time, const load::Corner& corner = {}) const {
    return difference_at(model_, upper_, lower_, window, time, corner).most() - threshold_;
  }

  // The ends of the selected edge's share of time, and the knees between them.
  std::vector<double> knees(const EdgeContext& context) const {
    const std::vector<load::PinEdge>& edges = context.window.edges;
    const auto moment = [&](std::size_t index) { return model_.seconds(model_.moment(edges[index])); };
    const double own = moment(context.centre);
    const double from =
        std::max(own - reach_, context.centre > 0 ? (own + moment(context.centre - 1)) / 2 : own - reach_);
    const double to =
        std::min(own + reach_,
                 context.centre + 1 < edges.size() ? (own + moment(context.centre + 1)) / 2 : own + reach_);
    std::vector<double> times{from, to};
    for (const load::PinEdge& edge : edges) {
      const load::Ramp ramp = model_.ramp(edge);
      times.insert(times.end(), {std::clamp(ramp.start, from, to), std::clamp(ramp.end, from, to)});
    }
    std::ranges::sort(times);
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
  }

  // The worst corner of the levels can change between two knees, so the line there may bend a little.
  Uncertain crossing_time(const load::EdgeWindow& window, double from, double to) const {
    const double at_from = excess(window, from);
    const double slope = (excess(window, to) - at_from) / (to - from);
    double time = from - at_from / slope;
    if (std::abs(excess(window, time)) > 1e-10) {
      time =
          load::time_when(from, to, [&](double when) { return (excess(window, when) > 0) == (slope > 0); });
    }
    const auto moved = [&](const load::Corner& corner) {
      return time - (excess(window, time, corner) - excess(window, time)) / slope;
    };
    return load::linearised(model_.timing_unknowns(window), moved, 1e-4);
  }

  std::vector<Crossing> crossings(const EdgeContext& context, bool timed) const {
    const std::vector<double> times = knees(context);

    std::vector<Crossing> found;
    double before = excess(context.window, times.front());
    for (std::size_t i = 1; i < times.size(); ++i) {
      const double after = excess(context.window, times[i]);
      if ((before > 0) != (after > 0)) {
        found.push_back({timed ? crossing_time(context.window, times[i - 1], times[i]) : 0, after > 0});
      }
      before = after;
    }
    return found;
  }

  // Those that end at the pair's selected edge.
  std::vector<Stretch> stretches(const EdgePair& pair) const {
    std::optional<Stretch> open;
    if (pair.previous != nullptr) {
      const Crossing last = crossings(*pair.previous, true).back();
      if (last.upward) open = {last.time - model_.seconds(pair.distance), origin_of(*pair.previous)};
    }
    std::vector<Stretch> ended;
    for (const Crossing& crossing : crossings(*pair.current, true)) {
      if (!crossing.upward && open) ended.push_back({crossing.time - open->length, open->origin});
      open = crossing.upward ? std::optional(Stretch{crossing.time, origin_of(*pair.current)}) : std::nullopt;
    }
    return ended;
  }

  // The pulse's own row, rather than that of a neighbour which moved with it.
  Span origin_of(const EdgeContext& context) const {
    const auto own = std::ranges::find_if(context.window.edges, [&](const load::PinEdge& edge) {
      return edge.pin == upper_.pin && edge.rises();
    });
    return (own == context.window.edges.end() ? context.edge() : *own).origin;
  }

  void compare_cut_off(Ticks ticks, Span span, When when, LimitChecker& checker) const {
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.help =
          fmt::format("let {} go that high only for a short pulse; has the sequencer stopped?", upper_.name);
    };
    Reading reading{Uncertain(model_.seconds(ticks)), span, when, checker.sample_uncertainty(), explain};
    reading.is_cut_off = true;
    checker.compare(width_, reading);
  }

  void compare_endless(Span span, When when, const std::string& label, LimitChecker& checker) const {
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.label = label;
      found.help = fmt::format("let {} go that high only for a short pulse", upper_.name);
    };
    checker.compare(duty_, {{1, 1}, span, when, 0, explain});
  }

  const load::PinModel& model_;
  Terminal upper_;
  Terminal lower_;
  double threshold_;
  double reach_ = 0;
  LimitId width_ = 0;
  LimitId duty_ = 0;
  Total total_;
};

void inspect_exceptions(RuleSetup& setup) {
  for (const Rating& rating : setup.sensor.ratings) {
    if (!rating.exception || !rating.range.max) continue;
    for (auto [upper, lower] : rated_pairs(setup.design, rating)) {
      for (int turn = 0; turn < (rating.against.empty() ? 2 : 1); ++turn, std::swap(upper, lower)) {
        if (can_exceed(setup.model, upper, lower, *rating.range.max))
          setup.monitor<ExceptionMonitor>(rating, upper, lower);
      }
    }
  }
}

}  // namespace

Rule pulse_exception_rule() { return inspect_exceptions; }

}  // namespace phic::checks
