#include "compiler/elaborate/requirements.hpp"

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
  for (const Name& name : edges.pins) {
    if (const NamedPin pin = require_pin(context, name); pin.id) found.push_back({pin.name, direction});
  }
  return found;
}

Range interval_range(Context& context, const syntax::Interval& rule) {
  const auto bound = [&](const std::optional<Expression>& written) -> std::optional<double> {
    if (!written) return std::nullopt;
    const Rational seconds = Scope(context).exact(*written, dimension::time, "a limit");
    if (seconds < 0) {
      throw DesignError("bad-value", written->span, "the time from one edge to the next cannot be negative",
                        "swap the two edges");
    }
    return seconds.to_double();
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

void state_interval(Context& context, const syntax::Interval& rule) {
  const std::vector<EdgeOf> starts = named_edges(context, rule.from);
  const std::vector<EdgeOf> ends = named_edges(context, rule.to);
  const Range range = interval_range(context, rule);
  for (const EdgeOf& from : starts) {
    for (const EdgeOf& to : ends) {
      spend_on_rule(context, rule.reason, rule.span);
      context.design.intervals.push_back(
          {.from = from, .to = to, .range = range, .citation = {.row = rule.reason.text, .span = rule.span}});
    }
  }
}

void state_steady(Context& context, const syntax::Steady& rule) {
  const std::vector<EdgeOf> edges = named_edges(context, rule.during);
  for (const Name& name : rule.pins) {
    const NamedPin pin = require_pin(context, name);
    require_level(context, pin, rule.level);
    if (!pin.id) continue;
    for (const EdgeOf& during : edges) {
      if (during.pin == pin.name) {
        throw DesignError("bad-value", name.span,
                          fmt::format("{} cannot stay still during its own edges", pin.name));
      }
      spend_on_rule(context, rule.reason, rule.span);
      context.design.steady.push_back(
          {pin.name, rule.level.text, during, {.row = rule.reason.text, .span = rule.span}});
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
