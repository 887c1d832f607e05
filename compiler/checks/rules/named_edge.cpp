#include "compiler/checks/rules/named_edge.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// A capture does not show which block plays. True if the rule is passed over for that, which is then
// reported.
bool needs_blocks(RuleSetup& setup, const std::string& during, const Citation& citation) {
  if (during.empty() || !setup.checker.is_capture()) return false;
  setup.checker.report(
      {.rule = "unverified",
       .severity = Severity::note,
       .message = fmt::format(
           "the rules that hold during {0} were not checked: a capture does not show when {0} plays", during),
       .span = citation.span,
       .help = "check the design too; a rule without `during` is checked in a capture"});
  return true;
}

bool passes_threshold(RuleSetup& setup, const EdgeOf& edge, const Citation& citation) {
  if (edge.at.kind != Threshold::Kind::volts) return true;
  const PinId id = setup.design.find_pin(edge.pin).value();
  const std::vector<PinLevel>& levels = setup.design.pins[id].levels;
  const double lowest = setup.model.volts(id, 0).most();
  const double highest = setup.model.volts(id, static_cast<Level>(levels.size() - 1)).least();
  if (lowest < edge.at.value && edge.at.value < highest) return true;
  const bool stays_above = lowest >= edge.at.value;
  const PinLevel& level = stays_above ? levels.front() : levels.back();
  const std::string threshold = format_si(edge.at.value, "V", 4);
  setup.checker.report(
      {.rule = "clock-level",
       .message = fmt::format("{} does not swing through {}, where the {} measures its times", edge.pin,
                              threshold, setup.sensor.name),
       .span = level.volts.span,
       .notes = {fmt::format("limit: {}, {}", citation.table, citation.row)},
       .help = fmt::format("keep its {} level {} {}", level.name, stays_above ? "below" : "above", threshold),
       .pins = {edge.pin},
       .measured = stays_above ? lowest : highest,
       .limit = edge.at.value,
       .unit = "V"});
  return false;
}

}  // namespace

NamedEdge::NamedEdge(const Design& design, const EdgeOf& edge)
    : pin_(design.find_pin(edge.pin).value()), direction_(edge.direction) {
  if (edge.at.kind == Threshold::Kind::volts) {
    const Pin& pin = design.pins[pin_];
    const double volts = edge.at.value - (pin.bias ? pin.bias->value.nominal() : 0);
    threshold_boundary_ = static_cast<std::size_t>(std::ranges::count_if(
        pin.levels, [&](const PinLevel& each) { return each.volts.value.nominal() < volts; }));
  }
  if (edge.level.empty()) return;
  // A sensor's file may name a level that this board's drive lacks. No edge reaches it.
  const std::optional<Level> level = design.pins[pin_].find_level(edge.level);
  boundary_ = level ? std::max<std::size_t>(*level, 1) : max_levels;
}

bool NamedEdge::matches(const load::PinEdge& edge) const {
  const auto crosses = [&](std::optional<std::size_t> boundary) {
    return !boundary || (edge.from >= *boundary) != (edge.to >= *boundary);
  };
  return checks::matches(edge, pin_, direction_) && crosses(boundary_) && crosses(threshold_boundary_);
}

bool can_measure(RuleSetup& setup, const std::vector<EdgeOf>& edges, const std::string& during,
                 const Citation& citation) {
  const auto has_pin = [&](const EdgeOf& edge) { return setup.design.find_pin(edge.pin).has_value(); };
  const auto passes = [&](const EdgeOf& edge) { return passes_threshold(setup, edge, citation); };
  return setup.checker.applies(citation) && std::ranges::all_of(edges, has_pin) &&
         std::ranges::all_of(edges, passes) && !needs_blocks(setup, during, citation);
}

std::string edge_words(const EdgeOf& edge) {
  if (edge.at != Threshold{}) {
    const std::string whole = edge_words({edge.pin, edge.direction, edge.level});
    if (edge.at.kind == Threshold::Kind::progress)
      return (edge.at == Threshold::start() ? "the start of " : "the end of ") + whole;
    return whole + " through " +
           format_si(edge.at.value, edge.at.kind == Threshold::Kind::volts ? "V" : "%", 4);
  }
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

Uncertain time_between(const load::PinModel& model, const EdgeContext& first, const EdgeContext& second,
                       Ticks distance, const MeasuredTime& time) {
  return model.time_at(second.window, second.centre, time.to.at) + model.seconds(distance) -
         model.time_at(first.window, first.centre, time.from.at);
}

Uncertain time_to(const load::PinModel& model, const EdgeContext& context, std::size_t other) {
  return model.timing_at_pin(context.window, other).middle -
         model.timing_at_pin(context.window, context.centre).middle;
}

std::string move_advice(const load::PinModel& model, const LimitChecker& checker, const EdgeOf& edge,
                        const Violation& violation) {
  const double miss = std::abs(violation.measured - violation.limit);
  const auto ticks = static_cast<Ticks>(std::ceil(miss / model.seconds(1) - 1e-9));
  return fmt::format("move {} {} {}", edge_words({edge.pin, edge.direction, edge.level}),
                     checker.is_capture() ? format_si(miss, "s") : count_of(ticks, "tick"),
                     violation.too_low ? "later" : "earlier");
}

}  // namespace phic::checks
