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
    // A rail's edge can outlast thousands of a clock's, which no window holds. So the steady pin's edges are
    // then selected too, and met in pairs.
    // At 50 %, an edge sees the level from before its own instant.
    for (const PinId pin :
         row.at_middles ? std::array{moving_.pin(), steady} : std::array{steady, moving_.pin()}) {
      filter.with_timing(model_, pin, !model_.pin(pin).is_rail);
      wants_pairs |= model_.pin(pin).is_rail;
    }
    filter.subjects = mask_of(moving_.pin()) | (wants_pairs ? mask_of(steady) : 0);
    filter.with(steady, filter.reach[steady] + setup.checker.sample_uncertainty({row.pin, row.moving.pin}));
    filter.marker = marker_of(setup.design, row.during);
    topic = fmt::format("the level of {} during {}", row.pin, edge_words_);
    Limit limit = timing_limit({row.pin, row.moving.pin}, row.citation);
    limit.subject = fmt::format("whether {} leaves {} during {}", row.pin, row.level, edge_words_);
    limit.range.max = 0;
    limit_ = setup.checker.add(std::move(limit));
  }

  std::optional<int> select(const EdgeContext& candidate, int& /*memory*/) const override {
    const load::PinEdge& edge = candidate.edge();
    const bool moves = moving_.matches(edge) && edge.in_block != load::InBlock::no;
    return moves || edge.pin == steady_ ? std::optional(0) : std::nullopt;
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.current == nullptr) return;
    const bool follows_steady = pair.previous != nullptr && pair.previous->edge().pin == steady_;
    if (pair.current->edge().pin != steady_) {
      compare(*pair.current, follows_steady ? gap_in(pair) : HUGE_VAL, pair.when_of_current(), checker);
    } else if (pair.previous != nullptr && !follows_steady &&
               pair.previous->levels_before()[steady_] == level_) {
      compare(*pair.previous, gap_in(pair), pair.when, checker);
    }
  }

 private:
  // From the end of the first edge to the start of the second.
  double gap_in(const EdgePair& pair) const {
    const MeasuredTime gap =
        row_.at_middles ? MeasuredTime{} : MeasuredTime{{.at = Threshold::end()}, {.at = Threshold::start()}};
    return time_between(model_, *pair.previous, *pair.current, pair.distance, gap).least();
  }

  // `clearance` is from the steady pin's nearest edge outside the window.
  void compare(const EdgeContext& context, double clearance, When when, LimitChecker& checker) const {
    constexpr double touching = 1e-15;
    const auto between = [&](std::size_t first, std::size_t second) {
      const load::EdgeTiming a = model_.timing_at_pin(context.window, first);
      const load::EdgeTiming b = model_.timing_at_pin(context.window, second);
      return (row_.at_middles ? b.middle - a.middle : b.leave - a.arrive).least();
    };
    if (const auto last = context.last_of(steady_))
      clearance = std::min(clearance, between(*last, context.centre));
    if (const auto next = context.next_of(steady_))
      clearance = std::min(clearance, between(context.centre, *next) + (row_.at_middles ? 2 * touching : 0));
    const bool at_level = context.levels_before()[steady_] == level_;
    const double broken = at_level && clearance > touching ? 0 : 1;
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.message = fmt::format(
          "{} must stay {} during {}, but it {}", row_.pin, row_.level, edge_words_,
          clearance > touching ? "is " + model_.pin(steady_).levels[context.levels_before()[steady_]].name
                               : "is switching too");
      found.help = fmt::format("move the edge to where {} is {} and still", row_.pin, row_.level);
    };
    const double uncertainty =
        std::abs(clearance) < checker.sample_uncertainty({row_.pin, row_.moving.pin}) ? 1 : 0;
    checker.compare(limit_, {Uncertain(broken), context.edge().origin, when, uncertainty, explain});
  }

  const load::PinModel& model_;
  const SteadyLimit& row_;
  PinId steady_;
  NamedEdge moving_;
  std::string edge_words_;
  std::optional<Level> level_;
  LimitId limit_ = 0;
};

void inspect_timing(RuleSetup& setup) {
  const Design& design = setup.design;
  for (const auto* rows : {&setup.sensor.intervals, &design.intervals}) {
    for (const IntervalLimit& row : *rows) {
      if (!can_measure(setup, {row.from, row.to, row.counted.value_or(row.to)}, row.during, row.citation))
        continue;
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
      if (!steady || !can_measure(setup, {row.moving}, row.during, row.citation)) continue;
      setup.monitor<SteadyMonitor>(row, *steady);
    }
  }
}

}  // namespace

Rule timing_rule() { return inspect_timing; }

}  // namespace phic::checks
