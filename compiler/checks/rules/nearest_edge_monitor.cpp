// The time from an edge of A to the nearest edge of B, before it or after it, for a rule with one negative
// bound.
//
//   A   ____/^^^^\____/^^^^\____        B falls 600 ns after A rises and 400 ns before A rises again,
//   B   ^^^^^^^^^^\_/^^^^^^^\_/^        so the time is -400 ns
//
// The two distances come as separate pairs. So they are gathered for each kind of edge of A and compared at
// the end. Where they vary so much that either could be the nearer, and one would break the limit, that is
// reported.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "compiler/checks/rules/interval_monitors.hpp"
#include "compiler/checks/rules/named_edge.hpp"
#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

class NearestEdgeMonitor : public Monitor {
 public:
  NearestEdgeMonitor(RuleSetup& setup, const IntervalLimit& row)
      : model_(setup.model), row_(row), from_(setup.design, row.from), to_(setup.design, row.to) {
    filter.with_timing(model_, from_.pin()).with_timing(model_, to_.pin());
    filter.subjects = mask_of(from_.pin()) | mask_of(to_.pin());
    filter.marker = marker_of(setup.design, row.during);
    // Edges of A with different edges of B near them are then different kinds.
    const double bound = row.range.min.value_or(row.range.max.value_or(0));
    filter.with(to_.pin(), filter.reach[to_.pin()] - limits::search_in_bounds * bound);
    wants_pairs = true;

    limit_ = setup.checker.add(signed_time_limit(row));
    topic = setup.checker.limit(limit_).subject;
  }

  std::optional<int> select(const EdgeContext& candidate, int& /*memory*/) const override {
    const load::PinEdge& edge = candidate.edge();
    if (to_.matches(edge)) return second_tag;
    if (!from_.matches(edge)) return std::nullopt;
    return edge.in_block == load::InBlock::no ? outside_tag : first_tag;
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    const auto is = [](const EdgeContext* context, int tag) {
      return context != nullptr && context->tag == tag;
    };
    if (is(pair.previous, first_tag)) {
      const bool has_second = is(pair.current, second_tag);
      kinds_[*pair.previous][after].add({has_second ? time_between(model_, pair) : HUGE_VAL,
                                         (has_second ? pair.current : pair.previous)->edge().origin,
                                         pair.when});
    }
    // What came before a capture is not known.
    if (is(pair.current, first_tag) && (pair.previous != nullptr || !checker.is_capture())) {
      const bool has_second = is(pair.previous, second_tag);
      kinds_[*pair.current][before].add({has_second ? time_between(model_, pair) * -1 : -HUGE_VAL,
                                         (has_second ? pair.previous : pair.current)->edge().origin,
                                         pair.when});
    }
  }

  void finish(LimitChecker& checker) override {
    for (const auto& [first, sides] : kinds_) {
      if (!sides[before].nearest || !sides[after].nearest) continue;
      const Span start = first.edge().origin;
      const bool kept_before = check_side(start, sides[before], sides[after], false, checker);
      const bool kept_after = check_side(start, sides[after], sides[before], true, checker);
      if (!kept_before || !kept_after) continue;
      if (may_break(sides[before], sides[after], -1) || may_break(sides[after], sides[before], 1))
        warn(checker);
    }
  }

 private:
  static constexpr int first_tag = 0;
  static constexpr int second_tag = 1;
  static constexpr int outside_tag = 2;  // an edge of A that the rule is not about
  static constexpr std::size_t before = 0;
  static constexpr std::size_t after = 1;

  // Infinitely far if another edge of A, or none at all, comes first.
  struct Second {
    Uncertain time;
    Span origin;
    When when;

    double distance() const { return std::abs(time.nominal()); }
  };

  struct Side {
    std::optional<Second> nearest;
    std::optional<Second> furthest;

    void add(const Second& second) {
      if (!nearest || second.distance() < nearest->distance()) nearest = second;
      if (!furthest || second.distance() > furthest->distance()) furthest = second;
    }
  };

  // Compares the edges of one side that are sure to be nearer than those of the other.
  bool check_side(Span start, const Side& own, const Side& other, bool wins_ties,
                  LimitChecker& checker) const {
    bool kept = true;
    for (const std::optional<Second>* each : {&own.nearest, &own.furthest}) {
      const std::optional<Second>& second = *each;
      const double rival = other.nearest ? other.nearest->distance() : HUGE_VAL;
      if (!second || second->distance() > rival || (second->distance() == rival && !wins_ties)) continue;
      const auto explain = [&](const Violation& violation, Diagnostic& found) {
        if (std::isinf(second->distance())) {
          found.message = fmt::format("{}{} comes without {} near it", edge_words(row_.from),
                                      during_words(row_.during), edge_words(row_.to));
          found.help = "add that edge, or limit the rule to one chart with `during`";
          return;
        }
        if (start != found.span) found.related.push_back({start, "counted from here"});
        found.notes.emplace_back(
            "this is the nearest such edge; if another one is meant, give the rule both bounds");
        found.help = move_advice(model_, checker, row_.to, violation);
      };
      When when = second->when;
      if (each != &own.nearest && own.nearest && own.nearest->distance() == second->distance())
        when.count = 0;
      kept &= checker.compare(limit_,
                              {second->time, second->origin, when, checker.sample_uncertainty(), explain});
    }
    return kept;
  }

  bool may_break(const Side& own, const Side& other, double sign) const {
    if (!own.nearest || !own.furthest || !other.furthest) return false;
    const double from = own.nearest->distance();
    if (from >= other.furthest->distance()) return false;
    const double to = std::min(own.furthest->distance(), other.furthest->distance());
    constexpr double rounding = 1e-15;
    return std::ranges::any_of(std::array{sign * from, sign * to}, [&](double time) {
      return time < row_.range.min.value_or(-HUGE_VAL) - rounding ||
             time > row_.range.max.value_or(HUGE_VAL) + rounding;
    });
  }

  void warn(LimitChecker& checker) const {
    checker.report(
        {.rule = "unverified",
         .severity = Severity::warning,
         .message = fmt::format(
             "{} was not checked in full: the nearest edge may be the one before or the one after", topic),
         .span = row_.citation.span,
         .help = "give the rule both bounds, or limit it to one chart with `during`",
         .pins = {row_.from.pin, row_.to.pin}});
  }

  const load::PinModel& model_;
  const IntervalLimit& row_;
  NamedEdge from_;
  NamedEdge to_;
  LimitId limit_ = 0;
  std::map<EdgeContext, std::array<Side, 2>> kinds_;
};

}  // namespace

void monitor_nearest_edge(RuleSetup& setup, const IntervalLimit& row) {
  setup.monitor<NearestEdgeMonitor>(row);
}

}  // namespace phic::checks
