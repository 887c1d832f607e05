#pragma once

#include <algorithm>

#include "compiler/checks/rule.hpp"

namespace phic::checks {

// A monitor on two pins, for the rows of one kind that name them: one for each switching table.
class PairMonitor : public Monitor {
 public:
  PairMonitor(const RuleSetup& setup, PinId first_pin, PinId second_pin)
      : model(setup.model), first(first_pin), second(second_pin) {
    filter.with_timing(model, first, true).with_timing(model, second, true);
  }

  // Adds a monitor of this kind for each pair of driven pins in the rows.
  template <typename Kind>
  static void monitor_each(RuleSetup& setup, const std::vector<PairLimit>& rows) {
    std::map<std::pair<PinId, PinId>, std::vector<PairLimit>> pairs;
    for (const PairLimit& row : rows) {
      const std::optional<PinId> a = setup.design.find_pin(row.first);
      const std::optional<PinId> b = setup.design.find_pin(row.second);
      if (a && b) pairs[{*a, *b}].push_back(row);
    }
    for (const auto& [pins, own] : pairs) setup.monitor<Kind>(pins.first, pins.second, own);
  }

 protected:
  // `limit` has the words, and each row its figures.
  void add_limits(LimitChecker& checker, Limit limit, const std::vector<PairLimit>& rows) {
    topic = limit.subject;
    limit.pins = {name(first), name(second)};
    for (const PairLimit& row : rows) {
      limit.range = row.range;
      limit.citation = row.citation;
      limit.speed = row.speed;
      limits_.push_back(checker.add(limit));
    }
  }

  void compare(const Reading& reading, LimitChecker& checker) const {
    for (const LimitId id : limits_) checker.compare(id, reading);
  }

  void compare(const Observed& observed, const Reading& reading, LimitChecker& checker) const {
    for (const LimitId id : limits_) checker.compare(id, observed, reading);
  }

  const std::string& name(PinId pin) const { return model.pin(pin).name; }
  PinId other_than(PinId pin) const { return pin == first ? second : first; }

  // The `delay` of the later of two edges of one tick; else the chart's row that sets them apart.
  Span cause_of_skew(const load::PinEdge& a, const load::PinEdge& b) const {
    const Stated& a_delay = model.shape(a).delay;
    const Stated& b_delay = model.shape(b).delay;
    if (a.tick != b.tick || a_delay.value == b_delay.value) return (a.pin == second ? a : b).origin;
    const Span later = std::abs(a_delay.value.nominal()) + a_delay.value.spread() >
                               std::abs(b_delay.value.nominal()) + b_delay.value.spread()
                           ? a_delay.span
                           : b_delay.span;
    return later ? later : a.origin;
  }

  const load::PinModel& model;
  PinId first;
  PinId second;

 private:
  std::vector<LimitId> limits_;
};

}  // namespace phic::checks
