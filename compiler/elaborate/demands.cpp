#include "compiler/elaborate/demands.hpp"

#include <fmt/core.h>

#include "compiler/design/sweep.hpp"
#include "compiler/elaborate/scope.hpp"
#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/symbols.hpp"

namespace phic::elaborate {
namespace {

// The two sides of a failed comparison.
std::string compared_values(Scope& scope, const Expression& condition) {
  if (condition.kind != Expression::Kind::binary) return {};
  if (condition.text == "and") {
    return compared_values(scope, condition.operands[scope.truth(condition.operands[0]) ? 1 : 0]);
  }
  if (condition.text == "or") return {};
  const Design& design = scope.context.design;
  const auto side = [&](const Expression& expression) {
    const Value value = scope.value(expression);
    const bool is_time = value.dimension == dimension::time && value.is_exact() && design.tick != 0;
    const auto ticks = is_time ? (value.number / design.tick).to_int64() : std::nullopt;
    return ticks ? describe_ticks(design, *ticks) : describe_value(value);
  };
  return fmt::format("the left is {}, and the right is {}", side(condition.operands[0]),
                     side(condition.operands[1]));
}

// Why it fails, if it does.
std::optional<std::string> assertion_failure(Scope& scope, const Expression& condition) {
  try {
    if (scope.truth(condition)) return std::nullopt;
    return compared_values(scope, condition);
  } catch (const Undecided& undecided) {
    return undecided.what();
  }
}

void check_assertion(Context& context, const syntax::Assertion& assertion,
                     const std::vector<Binding>& sweep) {
  const Design& design = context.design;
  for (const Binding& binding : sweep) {
    Scope scope(context);
    scope.binding = &binding;
    if (const auto failure = assertion_failure(scope, assertion.condition)) {
      std::string message = "assertion failed";
      if (scope.used_binding && !design.inputs.empty())
        message += " when " + describe_inputs(design, binding);
      if (!assertion.reason.text.empty()) message += ": " + assertion.reason.text;
      throw DesignError(
          {.rule = "assert", .message = message, .span = assertion.condition.span, .label = *failure});
    }
    if (!scope.used_binding) return;
  }
}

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
  constexpr std::size_t steps_for_a_rule = 100;
  context.reporter.spend(steps_for_a_rule + reason.text.size(), span);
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

void check_assertions(Context& context) {
  const std::vector<Binding> sweep = input_sweep(context.design);
  for (const syntax::Assertion* assertion : context.all<syntax::Assertion>()) {
    context.reporter.attempt(assertion->condition.span, [&] { check_assertion(context, *assertion, sweep); });
  }
}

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
