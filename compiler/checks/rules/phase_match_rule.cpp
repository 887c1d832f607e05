#include <fmt/core.h>

#include "compiler/checks/rules/pair_monitor.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

class PhaseMatchMonitor : public PairMonitor {
 public:
  PhaseMatchMonitor(RuleSetup& setup, PinId follower, PinId leader, const std::vector<PairLimit>& rows)
      : PairMonitor(setup, follower, leader) {
    filter.subjects = mask_of(follower);
    // Well past the limit, so that a finding can say by how much it is missed.
    for (const PairLimit& row : rows) search_ = std::max(search_, 25 * row.range.max.value_or(0));
    search_ = std::max(search_, model.seconds(2)) + setup.checker.sample_uncertainty();
    filter.with(leader, filter.reach[leader] + search_);
    add_limits(setup.checker,
               {.rule = "phase-match",
                .subject = fmt::format("the skew between {} and {}", name(follower), name(leader)),
                .unit = "s"},
               rows);
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    const EdgeContext& context = *pair.current;
    const Uncertain own = model.timing_at_pin(context.window, context.centre).middle;
    const load::PinEdge* partner = nullptr;
    double skew = HUGE_VAL;
    for (std::size_t i = 0; i < context.window.edges.size(); ++i) {
      const load::PinEdge& edge = context.window.edges[i];
      if (edge.pin != second || edge.rises() != context.edge().rises()) continue;
      const Uncertain apart = own - model.timing_at_pin(context.window, i).middle;
      if (std::abs(apart.nominal()) + apart.spread() >= skew) continue;
      skew = std::abs(apart.nominal()) + apart.spread();
      partner = &edge;
    }
    const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
      if (partner == nullptr)
        found.message = fmt::format("{} switches with no like edge of {} near it", name(first), name(second));
      found.help = fmt::format("give {} the same row of the chart and the same delay as {}", name(first),
                               name(second));
    };
    const Span span = partner != nullptr && partner->tick == 0 ? cause_of_skew(context.edge(), *partner)
                                                               : context.edge().origin;
    compare({{skew, skew}, span, pair.when, checker.sample_uncertainty(), explain}, checker);
  }

 private:
  double search_ = 0;
};

void check_phase_matches(RuleSetup& setup) {
  PairMonitor::monitor_each<PhaseMatchMonitor>(setup, setup.sensor.phase_matches);
}

}  // namespace

Rule phase_match_rule() { return check_phase_matches; }

}  // namespace phic::checks
