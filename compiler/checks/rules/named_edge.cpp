#include "compiler/checks/rules/named_edge.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::checks {

NamedEdge::NamedEdge(const Design& design, const EdgeOf& edge)
    : pin_(design.find_pin(edge.pin).value()), direction_(edge.direction) {
  if (edge.level.empty()) return;
  // A sensor's file may name a level that this board's drive lacks. No edge reaches it.
  const std::optional<Level> level = design.pins[pin_].find_level(edge.level);
  boundary_ = level ? std::max<std::size_t>(*level, 1) : max_levels;
}

bool NamedEdge::matches(const load::PinEdge& edge) const {
  return checks::matches(edge, pin_, direction_) &&
         (!boundary_ || (edge.from >= *boundary_) != (edge.to >= *boundary_));
}

std::string edge_words(const EdgeOf& edge) {
  if (edge.direction == Direction::switches)
    return "an edge of " + edge.pin + (edge.level.empty() ? "" : " into or out of " + edge.level);
  const bool rises = edge.direction == Direction::rises;
  const std::string words = fmt::format("{}'s {}", edge.pin, rises ? "rise" : "fall");
  if (edge.level.empty()) return words;
  return fmt::format("{} {} {}", words, rises == (edge.level == "low") ? "out of" : "into", edge.level);
}

std::string during_words(const std::string& block) { return block.empty() ? "" : " during " + block; }

Limit timing_limit(const std::vector<std::string>& pins, const Citation& citation) {
  Limit limit{.rule = "timing", .citation = citation, .owner = citation.table.empty() ? "the design" : ""};
  for (const std::string& pin : pins) {
    if (std::ranges::count(limit.pins, pin) == 0) limit.pins.push_back(pin);
  }
  return limit;
}

Limit signed_time_limit(const IntervalLimit& row) {
  Limit limit = timing_limit({row.from.pin, row.to.pin}, row.citation);
  limit.rule = row.rule;
  limit.subject = fmt::format("the time from {} to {}{}", edge_words(row.from), edge_words(row.to),
                              during_words(row.during));
  limit.unit = "s";
  limit.range = row.range;
  return limit;
}

PinMask marker_of(const Design& design, const std::string& block) {
  return block.empty() ? 0 : mask_of(design.find_marker(block).value());
}

Uncertain time_between(const load::PinModel& model, const EdgePair& pair) {
  return model.timing_at_pin(pair.current->window, pair.current->centre).middle +
         model.seconds(pair.distance) -
         model.timing_at_pin(pair.previous->window, pair.previous->centre).middle;
}

Uncertain time_to(const load::PinModel& model, const EdgeContext& context, std::size_t other) {
  return model.timing_at_pin(context.window, other).middle -
         model.timing_at_pin(context.window, context.centre).middle;
}

std::string move_advice(const load::PinModel& model, const LimitChecker& checker, const EdgeOf& edge,
                        const Violation& violation) {
  const double miss = std::abs(violation.measured - violation.limit);
  const auto ticks = static_cast<Ticks>(std::ceil(miss / model.seconds(1) - 1e-9));
  return fmt::format("move {} {} {}", edge_words(edge),
                     checker.is_capture() ? format_si(miss, "s") : count_of(ticks, "tick"),
                     violation.too_low ? "later" : "earlier");
}

}  // namespace phic::checks
