#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/checks/rule.hpp"

// What the rules from edge to edge share.
namespace phic::checks {

// The edges that a rule names, such as `V2.read rises`. The design must have the pin.
class NamedEdge {
 public:
  NamedEdge(const Design& design, const EdgeOf& edge);

  PinId pin() const { return pin_; }
  bool matches(const load::PinEdge& edge) const;

 private:
  PinId pin_;
  Direction direction_;
  std::optional<std::size_t> boundary_;            // the edge crosses between this level and the one below
  std::optional<std::size_t> threshold_boundary_;  // likewise, for a threshold in volts
};

// Whether the design has the pins of a row's edges, their levels lie on both sides of any threshold, and it
// can be seen when the row holds. Reports either of the last two.
bool can_measure(RuleSetup& setup, const std::vector<EdgeOf>& edges, const std::string& during,
                 const Citation& citation);

// "RG's fall", "V2's rise into read".
std::string edge_words(const EdgeOf& edge);
// " during transfer", or nothing.
std::string during_words(const std::string& block);

// The rule, the pins and the citation.
Limit timing_limit(const std::vector<std::string>& pins, const Citation& citation);
// For a row whose edges may come in either order.
Limit signed_time_limit(const IntervalLimit& row);
// For EdgeFilter::marker.
PinMask marker_of(const Design& design, const std::string& block);

// The time between the 50 % points of a pair's two edges.
Uncertain time_between(const load::PinModel& model, const EdgePair& pair);
// The same between the thresholds of a time, for edges that are `distance` apart.
Uncertain time_between(const load::PinModel& model, const EdgeContext& first, const EdgeContext& second,
                       Ticks distance, const MeasuredTime& time);
// From the 50 % point of the context's own edge to that of another in its window.
Uncertain time_to(const load::PinModel& model, const EdgeContext& context, std::size_t other);
// "move SHP's rise 2 ticks later", for a time that breaks its limit.
std::string move_advice(const load::PinModel& model, const LimitChecker& checker, const EdgeOf& edge,
                        const Violation& violation);

}  // namespace phic::checks
