// From an edge to the next of another kind: the time, or the number of a third pin's edges.
#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "compiler/checks/rules/interval_monitors.hpp"
#include "compiler/checks/rules/named_edge.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// Of several `from` edges before a `to` edge, the last is held to the minimum and the first to the maximum.
// So each bound has a monitor of its own.
class InOrderMonitor : public Monitor {
 public:
  InOrderMonitor(const RuleSetup& setup, const IntervalLimit& limit, bool maximum)
      : model(setup.model),
        row(limit),
        for_maximum(maximum),
        from_(setup.design, row.from),
        to_(setup.design, row.to) {
    filter.with_timing(model, from_.pin()).with_timing(model, to_.pin());
    filter.subjects = mask_of(from_.pin()) | mask_of(to_.pin());
    filter.marker = marker_of(setup.design, row.during);
    wants_pairs = true;
  }

  // `memory` is whether a `from` edge waits for its `to`.
  std::optional<int> select(const EdgeContext& candidate, int& memory) const override {
    const load::PinEdge& edge = candidate.edge();
    // The gap from one play of a block to the next is not one of its periods.
    if (is_period() && edge.pin == from_.pin() && edge.in_block != load::InBlock::yes) memory = 0;
    const bool stops = memory == 1 && to_.matches(edge);
    const bool starts =
        from_.matches(edge) && edge.in_block != load::InBlock::no && (memory == 0 || stops || !for_maximum);
    if (starts || stops) memory = starts ? 1 : 0;
    const int tag = (starts ? start_tag : 0) | (stops ? stop_tag : 0);
    return tag == 0 ? std::nullopt : std::optional(tag);
  }

  void check_unfinished(const EdgePair& pair, LimitChecker& checker) override {
    if (!for_maximum || (pair.previous->tag & start_tag) == 0) return;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.help = fmt::format("{} must come within {}", edge_words(row.to), maximum_words());
    };
    Reading reading{Uncertain(static_cast<double>(pair.distance)), pair.previous->edge().origin, pair.when, 1,
                    explain};
    const double seconds = model.seconds(pair.distance);
    if (checker.limit(limit_id).unit == "Hz") {
      reading.value = Uncertain(1 / seconds);
      reading.uncertainty = checker.sample_uncertainty() / (seconds * seconds);
    } else if (!counts_edges) {
      reading.value = Uncertain(seconds);
      reading.uncertainty = checker.sample_uncertainty();
    }
    reading.is_cut_off = true;
    checker.compare(limit_id, reading);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.previous == nullptr || (pair.previous->tag & start_tag) == 0) return;
    if (pair.current != nullptr) {
      if ((pair.current->tag & stop_tag) != 0) measure(pair, checker);
      return;
    }
    if (!for_maximum || (is_period() && !row.during.empty())) return;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.message =
          fmt::format("{}{} is never followed by {}, which must come within {}", edge_words(row.from),
                      during_words(row.during), edge_words(row.to), maximum_words());
    };
    const bool in_hertz = checker.limit(limit_id).unit == "Hz";
    checker.compare(
        limit_id, {Uncertain(in_hertz ? 0 : HUGE_VAL), pair.previous->edge().origin, pair.when, 0, explain});
  }

 protected:
  virtual void measure(const EdgePair& pair, LimitChecker& checker) const = 0;
  virtual std::string maximum_words() const = 0;

  bool is_period() const { return row.from == row.to; }
  std::string end_words() const {
    return (is_period() ? "the next" : edge_words(row.to)) + during_words(row.during);
  }
  Range own_bound() const {
    return for_maximum ? Range{.max = row.range.max} : Range{row.range.min, row.range.typ};
  }

  static void point_to_start(const EdgePair& pair, Diagnostic& found) {
    const Span start = pair.previous->edge().origin;
    if (start != found.span) found.related.push_back({start, "counted from here"});
  }

  const load::PinModel& model;
  const IntervalLimit& row;
  bool for_maximum;
  LimitId limit_id = 0;

 private:
  static constexpr int start_tag = 1;
  static constexpr int stop_tag = 2;

  NamedEdge from_;
  NamedEdge to_;
};

class IntervalMonitor : public InOrderMonitor {
 public:
  IntervalMonitor(RuleSetup& setup, const IntervalLimit& interval, bool maximum)
      : InOrderMonitor(setup, interval, maximum), in_hertz_(is_period() && row.rule == rules::frequency) {
    topic = fmt::format("the time from {} to {}", edge_words(row.from), end_words());
    Limit limit = timing_limit({row.from.pin, row.to.pin}, row.citation);
    limit.rule = row.rule;
    limit.subject = topic;
    limit.unit = "s";
    limit.range = own_bound();
    limit.is_period = is_period();
    needs_later_edges = false;
    // The rule `frequency` is measured in hertz, whoever states it.
    if (in_hertz_) {
      limit.subject = "the frequency of " + row.from.pin + during_words(row.during);
      limit.unit = "Hz";
      const auto inverse = [](std::optional<double> time) {
        return time ? std::optional(1 / *time) : std::nullopt;
      };
      limit.range = {inverse(limit.range.max), inverse(limit.range.typ), inverse(limit.range.min)};
    }
    limit_id = setup.checker.add(std::move(limit));
  }

 private:
  void measure(const EdgePair& pair, LimitChecker& checker) const override {
    const Uncertain time =
        time_between(model, *pair.previous, *pair.current, pair.distance, {row.from, row.to});
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      point_to_start(pair, found);
      const Violation in_seconds = for_maximum ? Violation{time.most(), *row.range.max, false}
                                               : Violation{time.least(), *row.range.min, true};
      found.help = move_advice(model, checker, row.to, in_seconds);
    };
    Reading reading{time, pair.current->edge().origin, pair.when, checker.sample_uncertainty(), explain};
    if (in_hertz_) {
      reading.value = {1 / time.most(), 1 / time.least()};
      reading.uncertainty = 1 / time.nominal() - 1 / (time.nominal() + checker.sample_uncertainty());
    }
    checker.compare(limit_id, reading);
  }

  std::string maximum_words() const override { return format_si(*row.range.max, "s"); }

  bool in_hertz_;
};

// An edge that comes with the first of the two counts, and one that comes with the second does not. The
// walker counts by the pins' usual delays; the edges near the two ends are then placed by their own times.
class CountMonitor : public InOrderMonitor {
 public:
  CountMonitor(RuleSetup& setup, const IntervalLimit& interval, bool maximum)
      : InOrderMonitor(setup, interval, maximum), counted_(setup.design, *row.counted) {
    filter.with_timing(model, counted_.pin()).subjects |= mask_of(counted_.pin());
    filter.with(counted_.pin(), filter.reach[counted_.pin()] + uncertainty(setup.checker));
    counts_edges = true;
    topic =
        fmt::format("the count of {} between {} and {}", counted_words(), edge_words(row.from), end_words());
    Limit limit = timing_limit({row.counted->pin, row.from.pin, row.to.pin}, row.citation);
    limit.subject = topic;
    limit.range = own_bound();
    limit_id = setup.checker.add(std::move(limit));
  }

  bool counts(const EdgeContext& candidate) const override { return counted_.matches(candidate.edge()); }

 private:
  // A counted edge near one of the two ends.
  struct NearEdge {
    Uncertain time;            // after that end
    bool is_at_start = false;  // so it counts if it is not before the end, and else if it is
    bool was_counted = false;

    bool counts(double seconds) const { return (seconds > -simultaneous) == is_at_start; }
  };

  static constexpr double simultaneous = 1e-15;

  double uncertainty(const LimitChecker& checker) const {
    return checker.sample_uncertainty({row.counted->pin, row.from.pin, row.to.pin});
  }

  std::string counted_words() const {
    const EdgeOf& edge = *row.counted;
    constexpr std::array nouns{"rises", "falls", "edges"};
    return fmt::format("{}{}{}'s {}", edge.pin, edge.level.empty() ? "" : ".", edge.level,
                       nouns.at(static_cast<std::size_t>(edge.direction)));
  }

  std::vector<NearEdge> near_edges(const EdgePair& pair) const {
    std::vector<NearEdge> near;
    for (const bool is_at_start : {true, false}) {
      const EdgeContext& end = is_at_start ? *pair.previous : *pair.current;
      for (std::size_t i = 0; i < end.window.edges.size() && end.edge().pin != counted_.pin(); ++i) {
        if (counted_.matches(end.window.edges[i]))
          near.push_back({time_to(model, end, i), is_at_start, (i > end.centre) == is_at_start});
      }
    }
    return near;
  }

  void measure(const EdgePair& pair, LimitChecker& checker) const override {
    const std::vector<NearEdge> near = near_edges(pair);
    load::Unknowns unknowns;
    std::array<double, 2>
        doubtful{};  // in a capture: of those that are left out, and of those that are counted
    for (const NearEdge& edge : near) {
      if (edge.counts(edge.time.least()) != edge.counts(edge.time.most()))
        load::collect_unknowns(edge.time, unknowns);
      if (std::abs(edge.time.nominal()) + simultaneous < uncertainty(checker))
        ++doubtful.at(edge.counts(edge.time.nominal()) ? 1 : 0);
    }
    checker.report_skipped_corners(topic, unknowns, pair.current->edge().pin);
    const double sign = for_maximum ? 1 : -1;
    const double count = sign * load::most_at_any_corner(unknowns, [&](const load::Corner& corner) {
                           Ticks total = pair.distance;
                           for (const NearEdge& edge : near)
                             total += (edge.counts(corner(edge.time)) ? 1 : 0) - (edge.was_counted ? 1 : 0);
                           return sign * static_cast<double>(total);
                         });
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      point_to_start(pair, found);
      const auto miss = static_cast<std::int64_t>(std::abs(violation.measured - violation.limit));
      found.help = fmt::format("play {} {} of {} between the two", miss, for_maximum ? "fewer" : "more",
                               counted_words());
      if (!unknowns.empty())
        found.notes.push_back("within the tolerances, an edge of " + row.counted->pin +
                              " may fall on either side of an end");
    };
    checker.compare(limit_id, {Uncertain(count), pair.current->edge().origin, pair.when,
                               std::ranges::max(doubtful), explain});
  }

  std::string maximum_words() const override {
    return fmt::format("{} of {}", format_si(*row.range.max, ""), counted_words());
  }

  NamedEdge counted_;
};

}  // namespace

void monitor_in_order(RuleSetup& setup, const IntervalLimit& row) {
  for (const bool for_maximum : {false, true}) {
    if (for_maximum ? !row.range.max : !row.range.min && row.range.max) continue;
    if (row.counted) {
      setup.monitor<CountMonitor>(row, for_maximum);
    } else {
      setup.monitor<IntervalMonitor>(row, for_maximum);
    }
  }
}

}  // namespace phic::checks
