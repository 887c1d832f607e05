#include <fmt/core.h>

#include "compiler/checks/rules/pair_monitor.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// An overlap begins with the edge that makes the two pins differ, and ends with the one that makes them
// agree.
class OverlapMonitor : public PairMonitor {
 public:
  OverlapMonitor(RuleSetup& setup, PinId a, PinId b, const std::vector<PairLimit>& rows)
      : PairMonitor(setup, a, b) {
    filter.subjects = mask_of(a) | mask_of(b);
    wants_pairs = true;
    add_limits(setup.checker,
               {.rule = "overlap",
                .subject = fmt::format("the overlap of {} and {}", name(a), name(b)),
                .phrase = fmt::format("{} and {} overlap for", name(a), name(b)),
                .unit = "s",
                .column = "two",
                .is_width = true},
               rows);
  }

  // `memory` has a bit for each pin that is high, and has not yet had the other low against it.
  std::optional<int> select(const EdgeContext& candidate, int& memory) const override {
    const load::PinEdge& edge = candidate.edge();
    if (edge.from != 0 && edge.to != 0) return std::nullopt;
    const PinId other = other_than(edge.pin);
    const int own_bit = edge.pin == first ? 1 : 2;
    const bool differ = edge.rises() != (candidate.levels_before()[other] != 0);
    // Edges of one moment pass through levels that last no time.
    const std::optional<std::size_t> partner = differ ? candidate.next_of(other) : candidate.last_of(other);
    const bool is_instant = partner && model.moment(candidate.window.edges[*partner]) == model.moment(edge);

    const bool lacks_overlap = !edge.rises() && (memory & own_bit) != 0;
    memory = edge.rises() ? memory | own_bit : memory & ~own_bit;
    if (differ && !is_instant) memory = 0;
    const int tag = (is_instant ? 0 : differ ? begins : ends) | (lacks_overlap ? no_overlap : 0);
    return tag == 0 ? std::nullopt : std::optional(tag);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.current == nullptr) return;
    if ((pair.current->tag & no_overlap) != 0) check_no_overlap(pair, checker);
    if ((pair.current->tag & ends) == 0 || pair.previous == nullptr || (pair.previous->tag & begins) == 0)
      return;

    const EdgeContext& opening = *pair.previous;
    const EdgeContext& closing = *pair.current;
    const std::optional<std::size_t> earlier_start = opening.last_of(other_than(opening.edge().pin));
    const std::optional<std::size_t> later_end = closing.next_of(other_than(closing.edge().pin));
    std::optional<Uncertain> shortest;
    for (const std::size_t start : {opening.centre, earlier_start.value_or(opening.centre)}) {
      for (const std::size_t end : {closing.centre, later_end.value_or(closing.centre)}) {
        const Uncertain length = model.timing_at_pin(closing.window, end).leave +
                                 model.seconds(pair.distance) -
                                 model.timing_at_pin(opening.window, start).arrive;
        if (!shortest || length.least() < shortest->least()) shortest = length;
      }
    }
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label = "from when both are flat until one moves";
      found.help = fmt::format(
          "gain {} by switching the two more nearly together, with faster edges, or with a slower clock",
          format_si(violation.limit - violation.measured, "s"));
    };
    const Span span = earlier_start ? cause_of_skew(opening.edge(), opening.window.edges[*earlier_start])
                                    : opening.edge().origin;
    compare({*shortest, span, pair.when, checker.sample_uncertainty(), explain}, checker);
  }

 private:
  static constexpr int begins = 1;
  static constexpr int ends = 2;
  static constexpr int no_overlap = 4;

  void check_no_overlap(const EdgePair& pair, LimitChecker& checker) const {
    const load::PinEdge& edge = pair.current->edge();
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      found.label =
          fmt::format("{} is never low during this high of {}", name(other_than(edge.pin)), name(edge.pin));
      found.help = fmt::format("drive them in opposite phase: `{}: not {};`", name(second), name(first));
    };

    compare({{0, 0}, edge.origin, pair.when_of_current(), checker.sample_uncertainty(), explain}, checker);
  }
};

void check_overlaps(RuleSetup& setup) {
  PairMonitor::monitor_each<OverlapMonitor>(setup, setup.sensor.overlaps);
}

}  // namespace

Rule overlap_rule() { return check_overlaps; }

}  // namespace phic::checks
