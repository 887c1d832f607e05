#include "compiler/elaborate/requirements.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/core.h>

#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/scope.hpp"
#include "compiler/elaborate/symbols.hpp"
#include "compiler/limits.hpp"

namespace phic::elaborate {
namespace {

// An undriven pin makes no edges.
std::vector<EdgeOf> named_edges(Context& context, const syntax::Edges& edges) {
  const std::string& word = edges.direction.text;
  const Direction direction = word == "rises"   ? Direction::rises
                              : word == "falls" ? Direction::falls
                                                : Direction::switches;
  std::vector<EdgeOf> found;
  for (const auto& [name, level] : edges.pins) {
    const NamedPin pin = require_pin(context, name);
    if (level) require_level(context, pin, *level);
    if (pin.id) found.push_back({pin.name, direction, level ? level->text : ""});
  }
  return found;
}

// A board that is only checked against a capture need not have the block.
std::string named_block(Context& context, const std::optional<Name>& name) {
  if (!name) return {};
  const bool is_startup = std::ranges::any_of(context.all<syntax::Block>(), [&](const syntax::Block* block) {
    return block->kind == syntax::Block::Kind::startup && block->name.text == name->text;
  });
  if (!is_startup && !context.options.board_only) {
    using Kind = Symbol::Kind;
    require_symbol(context, *name, {Kind::chart, Kind::sequence, Kind::mode}, "chart, sequence or mode");
  }
  return name->text;
}

Range interval_range(Context& context, const syntax::Interval& rule) {
  const auto bound = [&](const std::optional<Expression>& written) -> std::optional<double> {
    if (!written) return std::nullopt;
    Scope scope(context);
    if (!rule.counted) return scope.exact(*written, dimension::time, "a limit").to_double();
    return static_cast<double>(scope.whole(*written, "a number of edges", 0, limits::input_value));
  };
  const Range range{.min = bound(rule.least), .max = bound(rule.most)};
  if (range.min && range.max && *range.min > *range.max) {
    throw DesignError("bad-value", rule.span, "a range goes from the least to the most");
  }
  return range;
}

// Each rule is checked over the whole waveform, so it costs far more than its text.
void spend_on_rule(Context& context, const Name& reason, Span span) {
  context.reporter.spend(limits::steps_per_requirement + reason.text.size(), span);
}

EdgeOf with_implied_level(const Design& design, EdgeOf edge, const EdgeOf& other) {
  if (design.pins[design.find_pin(edge.pin).value()].find_level("read")) imply_level(edge, other);
  return edge;
}

void state_interval(Context& context, const syntax::Interval& rule) {
  std::vector<std::optional<EdgeOf>> counted(rule.counted ? 0 : 1);
  if (rule.counted) std::ranges::copy(named_edges(context, *rule.counted), std::back_inserter(counted));
  const std::vector<EdgeOf> starts = named_edges(context, rule.from);
  const std::vector<EdgeOf> ends = named_edges(context, rule.to);
  const Range range = interval_range(context, rule);
  const std::string during = named_block(context, rule.during);
  for (const EdgeOf& from : starts) {
    for (const EdgeOf& to : ends) {
      if (from == to && range.has_negative_bound()) {
        throw DesignError("bad-value", rule.span,
                          "the time from an edge to the next like it cannot be negative");
      }
      for (const std::optional<EdgeOf>& each : counted) {
        spend_on_rule(context, rule.reason, rule.span);
        context.design.intervals.push_back({.from = with_implied_level(context.design, from, to),
                                            .to = with_implied_level(context.design, to, from),
                                            .counted = each,
                                            .range = range,
                                            .during = during,
                                            .citation = {.row = rule.reason.text, .span = rule.span}});
      }
    }
  }
}

void state_steady(Context& context, const syntax::Steady& rule) {
  const std::vector<EdgeOf> edges = named_edges(context, rule.moving);
  const std::string during = named_block(context, rule.during);
  for (const Name& name : rule.pins) {
    const NamedPin pin = require_pin(context, name);
    require_level(context, pin, rule.level);
    if (!pin.id) continue;
    for (const EdgeOf& moving : edges) {
      if (moving.pin == pin.name) {
        throw DesignError("bad-value", name.span,
                          fmt::format("{} cannot stay still during its own edges", pin.name));
      }
      spend_on_rule(context, rule.reason, rule.span);
      context.design.steady.push_back(
          {pin.name, rule.level.text, moving, during, {.row = rule.reason.text, .span = rule.span}});
    }
  }
}

std::string waived_name(Context& context, const Name& name) {
  const Design& design = context.design;
  if (design.sensor && design.sensor->find_pin(name.text) != nullptr) return library_name(design, name.text);
  if (context.sensor_failed) throw Reported{};
  std::vector<Name> pins;
  if (design.sensor) {
    for (const SensorPin& pin : design.sensor->pins) pins.push_back({pin.name});
  }
  using Kind = Symbol::Kind;
  return require_symbol(context, name, {Kind::signal, Kind::rail, Kind::mode}, "pin, signal, rail or mode",
                        pins)
      .name.text;
}

void state_waiver(Context& context, const syntax::Waiver& waiver) {
  if (waiver.reason.text.find_first_not_of(" \t") == std::string::npos) {
    throw DesignError("bad-value", waiver.reason.span, "a waiver needs a reason",
                      "say why this is safe: every report shows it");
  }
  for (const Name& subject : waiver.subjects.empty() ? std::vector<Name>(1) : waiver.subjects) {
    spend_on_rule(context, waiver.reason, waiver.span);
    const std::string name = subject.text.empty() ? "" : waived_name(context, subject);
    context.design.waivers.push_back({waiver.rule.text, name, waiver.reason.text, waiver.span});
  }
}

}  // namespace

void state_timing_rules(Context& context) {
  for (const syntax::Interval* rule : context.all<syntax::Interval>()) {
    context.reporter.attempt(rule->span, [&] { state_interval(context, *rule); });
  }
  for (const syntax::Steady* rule : context.all<syntax::Steady>()) {
    context.reporter.attempt(rule->span, [&] { state_steady(context, *rule); });
  }
}

void state_waivers(Context& context) {
  for (const syntax::Waiver* waiver : context.all<syntax::Waiver>()) {
    context.reporter.attempt(waiver->span, [&] { state_waiver(context, *waiver); });
  }
}

}  // namespace phic::elaborate
