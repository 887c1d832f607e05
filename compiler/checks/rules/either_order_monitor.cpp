// The time from an edge of A to an edge of B that may come before it or after it, with both bounds. Some edge
// of B must lie between them. If none does, the finding gives the nearest, or else the one that plays in
// turn.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/checks/rules/interval_monitors.hpp"
#include "compiler/checks/rules/named_edge.hpp"
#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

class EitherOrderMonitor : public Monitor {
 public:
  EitherOrderMonitor(RuleSetup& setup, const IntervalLimit& row)
      : model_(setup.model),
        row_(row),
        from_(setup.design, row.from),
        to_(setup.design, row.to),
        search_(limits::search_in_bounds * std::abs(row.range.min.value_or(0))) {
    filter.with_timing(model_, from_.pin()).with_timing(model_, to_.pin());
    filter.subjects = mask_of(from_.pin()) | mask_of(to_.pin());
    filter.marker = marker_of(setup.design, row.during);
    wants_pairs = true;
    search_ = std::max(search_,
                       limits::search_in_bounds * (model_.seconds(2) + setup.checker.sample_uncertainty()));
    const load::Load* load = model_.load_on(to_.pin());
    for (const PinId pin : pins_in(load != nullptr ? load->mask : mask_of(to_.pin())))
      filter.with(pin, filter.reach[pin] + search_ + model_.seconds(1));

    limit_ = setup.checker.add(signed_time_limit(row));
    topic = setup.checker.limit(limit_).subject;
  }

  std::optional<int> select(const EdgeContext& candidate, int& memory) const override {
    const load::PinEdge& edge = candidate.edge();
    int tag = 0;
    if (to_.matches(edge)) {
      tag = second_tag;
      memory = memory >= waiting ? paired : memory == fresh ? only_early : last_early;
    } else if (edge.pin == to_.pin() && memory == last_early) {
      memory = paired;
    }
    if (from_.matches(edge)) tag |= select_first(candidate, memory);
    return tag == 0 ? std::nullopt : std::optional(tag);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (has_tag(pair.previous, late_tag)) check_late(pair, checker);
    if (has_tag(pair.current, near_tag)) {
      compare_near(*pair.current, pair.when_of_current(), checker);
    } else if (has_tag(pair.current, early_tag) && pair.previous != nullptr) {
      compare(time_between(model_, pair) * -1, pair.current->edge(), pair.previous->edge(), pair.when,
              checker);
    }
  }

  void check_unfinished(const EdgePair& pair, LimitChecker& checker) override {
    if (!has_tag(pair.previous, late_tag)) return;
    checker.compare(limit_, {.value = Uncertain(model_.seconds(pair.distance)),
                             .span = pair.previous->edge().origin,
                             .when = pair.when,
                             .uncertainty = checker.sample_uncertainty(),
                             .is_cut_off = true});
  }

 private:
  // What has come since the last edge of A.
  enum Memory : int {
    fresh,       // nothing
    paired,      // edges of B that do not belong to the next edge of A
    only_early,  // one edge of B, which no edge of A waited for
    last_early,  // several, and B has not moved since the last
    waiting,     // nothing, and that edge of A waits for its edge of B
    measuring,   // likewise, and the time between them is to be checked
  };

  static constexpr int second_tag = 1;  // an edge of B
  static constexpr int near_tag = 2;    // an edge of A whose edge of B is in its window
  static constexpr int early_tag = 4;   // one whose edge of B is the edge selected before it
  static constexpr int late_tag = 8;    // or after it
  static constexpr int index_unit =
      16;  // a tag's multiple of this is one more than the index of the best in its window

  static bool has_tag(const EdgeContext* context, int tag) {
    return context != nullptr && (context->tag & tag) != 0;
  }
  // How far a time is outside the bounds, at its worst corner. It is negative inside them.
  double excess(const Uncertain& time) const {
    return std::max(row_.range.min.value_or(-HUGE_VAL) - time.least(),
                    time.most() - row_.range.max.value_or(HUGE_VAL));
  }

  // The edge of B in the window that belongs to its edge of A, if one does.
  std::optional<std::size_t> best_in_window(const EdgeContext& context) const {
    std::optional<std::size_t> best;
    double least_cost = HUGE_VAL;
    for (std::size_t i = 0; i < context.window.edges.size(); ++i) {
      if (i == context.centre || !to_.matches(context.window.edges[i])) continue;
      const Uncertain time = time_to(model_, context, i);
      const double cost = excess(time);
      if (std::abs(time.nominal()) > search_ || cost >= least_cost) continue;
      best = i;
      least_cost = cost;
    }
    return best;
  }

  int select_first(const EdgeContext& context, int& memory) const {
    const bool is_early = memory == only_early || memory == last_early;
    const bool is_outside = context.edge().in_block == load::InBlock::no;
    // With a far maximum, the next edge of B may keep the limit though nothing in the window does.
    const bool looks_further = row_.range.max.value_or(0) > search_;
    // The edge of A that has waited longest is the worst.
    if (memory == measuring && (looks_further || is_outside)) return 0;

    const std::optional<std::size_t> best = best_in_window(context);
    int tag = is_early && !looks_further ? early_tag : late_tag;
    if (best && (!looks_further || excess(time_to(model_, context, *best)) <= rounding)) tag = near_tag;
    memory = tag == early_tag || (tag == near_tag && *best < context.centre) ? fresh : waiting;
    if (is_outside) return 0;
    if (tag == late_tag) memory = measuring;
    return tag + (best ? static_cast<int>(*best + 1) * index_unit : 0);
  }

  void check_late(const EdgePair& pair, LimitChecker& checker) const {
    const EdgeContext& first = *pair.previous;
    std::optional<Uncertain> time;
    if (has_tag(pair.current, second_tag)) time = time_between(model_, pair);
    if (first.tag >= index_unit &&
        (!time || excess(*time) > excess(time_to(model_, first, best_of(first))))) {
      compare_near(first, pair.when, checker);
    } else if (time) {
      compare(*time, first.edge(), pair.current->edge(), pair.when, checker);
    } else {
      const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
        found.message = fmt::format("{}{} comes without {} near it", edge_words(row_.from),
                                    during_words(row_.during), edge_words(row_.to));
        found.help = "add that edge, or limit the rule to one chart with `during`";
      };
      checker.compare(limit_, {Uncertain(HUGE_VAL), first.edge().origin, pair.when, 0, explain});
    }
  }

  static std::size_t best_of(const EdgeContext& context) {
    return static_cast<std::size_t>(context.tag / index_unit - 1);
  }

  void compare_near(const EdgeContext& first, const When& when, LimitChecker& checker) const {
    const std::size_t second = best_of(first);
    compare(time_to(model_, first, second), first.edge(), first.window.edges[second], when, checker);
  }

  void compare(const Uncertain& time, const load::PinEdge& first, const load::PinEdge& second,
               const When& when, LimitChecker& checker) const {
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      if (first.origin != found.span) found.related.push_back({first.origin, "counted from here"});
      found.help = move_advice(model_, checker, row_.to, violation);
    };
    checker.compare(limit_, {time, second.origin, when, checker.sample_uncertainty(), explain});
  }

  static constexpr double rounding = 1e-15;

  const load::PinModel& model_;
  const IntervalLimit& row_;
  NamedEdge from_;
  NamedEdge to_;
  double search_;  // seconds on each side of an edge of A
  LimitId limit_ = 0;
};

}  // namespace

void monitor_in_either_order(RuleSetup& setup, const IntervalLimit& row) {
  setup.monitor<EitherOrderMonitor>(row);
}

}  // namespace phic::checks
