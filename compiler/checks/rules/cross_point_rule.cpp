#include <fmt/core.h>

#include "compiler/checks/rules/pair_monitor.hpp"
#include "compiler/limits.hpp"

namespace phic::checks {
namespace {

class CrossPointMonitor : public PairMonitor {
 public:
  CrossPointMonitor(RuleSetup& setup, PinId rising, PinId falling, const std::vector<PairLimit>& rows)
      : PairMonitor(setup, rising, falling) {
    filter.subjects = mask_of(rising) | mask_of(falling);
    for (const PinId pin : {rising, falling})
      filter.with(pin, filter.reach[pin] + setup.checker.sample_uncertainty());
    add_limits(setup.checker,
               {.rule = "cross-point",
                .subject = fmt::format("the cross point of {} and {}", name(rising), name(falling)),
                .phrase = fmt::format("rising {} meets falling {} at", name(rising), name(falling)),
                .unit = "V"},
               rows);
    if (setup.checker.probed(rising) == nullptr || setup.checker.probed(falling) == nullptr) return;
    filter.subjects = 0;
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.help = advice(violation);
    };
    compare(setup.checker.probes()->cross_point(rising, falling),
            {{0, 0}, model.pin(rising).span, {}, 0, explain}, setup.checker);
  }

  // `memory` is whether the second pin has fallen since the first did. A rise with no fall crosses nothing.
  std::optional<int> select(const EdgeContext& candidate, int& memory) const override {
    const load::PinEdge& edge = candidate.edge();
    if (!edge.rises()) memory = edge.pin == second ? 1 : 0;
    const bool crosses = memory == 1 || candidate.levels_before()[second] != 0;
    return matches(edge, first, Direction::rises) && crosses ? std::optional(0) : std::nullopt;
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    const EdgeContext& context = *pair.current;
    const bool fallen = context.levels_before()[second] == 0;
    const std::optional<std::size_t> fall = fallen ? context.last_of(second) : context.next_of(second);
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      found.label =
          fall ? "" : fmt::format("{} is {} by then", name(second), fallen ? "already low" : "still high");
      found.help = advice(violation);
    };
    if (!fall) {
      const Extent a = model.volts(first, fallen ? context.edge().from : context.edge().to);
      const Extent b = model.volts(second, context.levels_before()[second]);
      const auto pick = [&](double x, double y) { return fallen ? std::max(x, y) : std::min(x, y); };
      compare({{pick(a.least, b.least), pick(a.most, b.most)}, context.edge().origin, pair.when, 0, explain},
              checker);
      return;
    }

    load::Unknowns unknowns = model.unknowns(context.window, first);
    unknowns.merge(model.unknowns(context.window, second));
    checker.report_skipped_corners(topic, unknowns, first);
    const Extent volts{
        -load::most_at_any_corner(
            unknowns, [&](const load::Corner& corner) { return -crossing_volts(context, *fall, corner); }),
        load::most_at_any_corner(
            unknowns, [&](const load::Corner& corner) { return crossing_volts(context, *fall, corner); })};
    double uncertainty = 0;
    for (const double shift : {-checker.sample_uncertainty(), checker.sample_uncertainty()}) {
      if (shift != 0)
        uncertainty = std::max(uncertainty, std::abs(crossing_volts(context, *fall, {}, shift) -
                                                     crossing_volts(context, *fall, {})));
    }
    compare(
        {volts, cause_of_skew(context.edge(), context.window.edges[*fall]), pair.when, uncertainty, explain},
        checker);
  }

 private:
  std::string advice(const Violation& violation) const {
    return fmt::format("make {} rise {}, or {} fall {}", name(first), violation.too_low ? "earlier" : "later",
                       name(second), violation.too_low ? "later" : "earlier");
  }

  // With the second pin `shift` seconds later than it is.
  double crossing_volts(const EdgeContext& context, std::size_t fall, const load::Corner& corner,
                        double shift = 0) const {
    const load::Trace rising = model.trace(context.window, first, corner);
    const load::Trace falling = model.trace(context.window, second, corner);
    const load::Ramp rise = model.ramp(context.edge(), corner);
    const load::Ramp drop = model.ramp(context.window.edges[fall], corner);
    const auto arrival = [&](std::size_t edge) {
      return corner(model.timing_at_pin(context.window, edge).arrive);
    };
    const double from = std::min(rise.start, drop.start + shift);
    const double to =
        std::max({rise.end, arrival(context.centre), std::max(drop.end, arrival(fall)) + shift});
    const auto crossed = [&](double time) { return rising(time) > falling(time - shift); };
    // In steps first, so that the next edges of the two, if they come soon, cannot mislead the bisection.
    const double step = (to - from) / limits::cross_point_steps;
    double before = from;
    for (int i = 1; i < limits::cross_point_steps && !crossed(before + step); ++i) before += step;
    const double time = load::time_when(before, before + step, crossed);
    return (rising(time) + falling(time - shift)) / 2;
  }
};

void check_cross_points(RuleSetup& setup) {
  PairMonitor::monitor_each<CrossPointMonitor>(setup, setup.sensor.cross_points);
}

}  // namespace

Rule cross_point_rule() { return check_cross_points; }

}  // namespace phic::checks
