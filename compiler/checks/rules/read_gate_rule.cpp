// A readout pulse lasts only while all the pins of its gate are at `read` together.
#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "compiler/checks/rules/named_edge.hpp"

namespace phic::checks {
namespace {

// From one pin's arrival at `read` to the other's leaving. Pulses that do not meet at all read nothing, which
// the charge rules report.
class SharedReadMonitor : public Monitor {
 public:
  SharedReadMonitor(RuleSetup& setup, const std::string& arriving, const std::string& leaving)
      : model_(setup.model),
        time_{{arriving, Direction::rises, "read", Threshold::end()},
              {leaving, Direction::falls, "read", Threshold::start()}},
        from_(setup.design, time_.from),
        to_(setup.design, time_.to) {
    filter.with_timing(model_, to_.pin()).with_timing(model_, from_.pin());
    filter.subjects = mask_of(from_.pin()) | mask_of(to_.pin());
    wants_pairs = true;
    needs_later_edges = false;
    topic = fmt::format("the time for which {} and {} are both at read", arriving, leaving);
    Limit limit{.rule = "pulse-width",
                .pins = {arriving, leaving},
                .subject = topic,
                .phrase = fmt::format("{} and {} are both at read for", arriving, leaving),
                .unit = "s",
                .range = {.min = 0},
                .only_when_broken = true,
                .follows_from_single_pins = true};
    std::set<std::pair<Speed, double>> figures;
    for (const SwitchingLimit& row : setup.sensor.switching) {
      const std::optional<double> least = row.high_width.min;
      if (row.level != "read" || !least || row.widths_at || (row.pin != arriving && row.pin != leaving) ||
          !setup.checker.applies(row.citation) || !figures.emplace(row.speed, *least).second)
        continue;
      limit.range.min = least;
      limit.citation = row.citation;
      limit.column = "twh";
      limit.speed = row.speed;
      limits_.push_back(setup.checker.add(limit));
    }
    if (limits_.empty()) limits_.push_back(setup.checker.add(limit));
  }

  std::optional<int> select(const EdgeContext& candidate, int& /*memory*/) const override {
    return from_.matches(candidate.edge()) || to_.matches(candidate.edge()) ? std::optional(0) : std::nullopt;
  }

  void check(const EdgePair& pair, LimitChecker& checker) override {
    if (pair.previous == nullptr || pair.current == nullptr) return;
    if (!pair.previous->edge().rises() || pair.current->edge().rises()) return;
    const auto explain = [&](const Violation& violation, Diagnostic& found) {
      if (violation.measured < 0)
        found.message = fmt::format("{} leaves its read level before {} has reached its own", time_.to.pin,
                                    time_.from.pin);
      found.label = "the photodiodes are read only while both are";
      if (const Span start = pair.previous->edge().origin; start != found.span)
        found.related.push_back({start, time_.from.pin + " goes to read here"});
      found.help = move_advice(model_, checker, time_.to, violation) + ", or take both pins to read together";
    };
    const Reading reading{time_between(model_, *pair.previous, *pair.current, pair.distance, time_),
                          pair.current->edge().origin, pair.when, checker.sample_uncertainty(), explain};
    for (const LimitId id : limits_) checker.compare(id, reading);
  }

 private:
  const load::PinModel& model_;
  MeasuredTime time_;
  NamedEdge from_;
  NamedEdge to_;
  std::vector<LimitId> limits_;
};

void check_read_gates(RuleSetup& setup) {
  if (!setup.sensor.structure) return;
  const auto goes_to_read = [&](const Structure::PinAt& each) {
    return each.level == "read" && setup.design.find_pin(each.pin).has_value();
  };
  std::set<std::pair<std::string, std::string>> pairs;
  for (const Structure::ReadGate& gate : setup.sensor.structure->read_gates) {
    for (const Structure::PinAt& first : gate.open) {
      for (const Structure::PinAt& second : gate.open) {
        if (first.pin != second.pin && goes_to_read(first) && goes_to_read(second))
          pairs.emplace(first.pin, second.pin);
      }
    }
  }
  for (const auto& [arriving, leaving] : pairs) setup.monitor<SharedReadMonitor>(arriving, leaving);
}

}  // namespace

Rule read_gate_rule() { return check_read_gates; }

}  // namespace phic::checks
