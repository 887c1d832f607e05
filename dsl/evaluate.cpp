#include "dsl/evaluate.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic {
namespace {

using syntax::Expression;

bool evaluate_truth(const Expression& expression, Environment& environment) {
  const Value value = evaluate(expression, environment);
  require_type(value, Value::truth(true), expression);
  return value.number != 0;
}

Value negated_value(const Value& value) { return multiply(value, {-1}); }

Value evaluate_unary(const Expression& expression, Environment& environment) {
  if (expression.text == "not") return Value::truth(!evaluate_truth(expression.operands[0], environment));
  return multiply(evaluate(expression.operands[0], environment), {expression.text == "-" ? -1 : 1});
}

Value evaluate_binary(const Expression& expression, Environment& environment) {
  const std::string& op = expression.text;
  const Expression& left = expression.operands[0];
  const Expression& right = expression.operands[1];
  if (op == "and")
    return Value::truth(evaluate_truth(left, environment) && evaluate_truth(right, environment));
  if (op == "or")
    return Value::truth(evaluate_truth(left, environment) || evaluate_truth(right, environment));
  const Value a = evaluate(left, environment);
  const Value b = evaluate(right, environment);
  if (op == "+") return add(a, b);
  if (op == "-") return subtract(a, b);
  if (op == "*") return multiply(a, b);
  if (op == "/") return divide(a, b);
  if (op == "+-") return with_tolerance(a, b, environment.unknown(right.span));
  return Value::truth(compare(a, op, b));
}

Value evaluate_rounding(const Expression& call, Environment& environment) {
  const Value value = evaluate(call.operands[0], environment);
  const bool is_time = value.dimension == dimension::time;
  if (!is_time && !value.has_type_of({})) {
    throw DesignError(
        "unit-mismatch", call.span,
        fmt::format("`{}` takes a time or a plain number, not {}", call.text, describe_type(value)));
  }
  require_exact(value, fmt::format("the argument of `{}`", call.text));
  const Rational grid = is_time ? environment.tick(call.span) : 1;
  const Rational steps = value.number / grid;
  const Rational whole = call.text == "ceil"    ? steps.ceil()
                         : call.text == "floor" ? steps.floor()
                                                : steps.round();
  return {whole * grid, value.dimension};
}

// The remainder has the sign of the divisor.
Value evaluate_remainder(const Expression& call, Environment& environment) {
  const Value a = evaluate(call.operands[0], environment);
  const Value b = evaluate(call.operands[1], environment);
  require_type(b, a, call.operands[1]);
  require_exact(a, "the argument of `mod`");
  return subtract(a, multiply(b, {divide(a, b).number.floor()}));
}

Value evaluate_call(const Expression& call, Environment& environment) {
  check_function_call(call);
  if (call.text == "duration") return environment.duration(call.operands[0]);
  if (call.text == "mod") return evaluate_remainder(call, environment);
  if (call.text != "abs" && call.text != "min" && call.text != "max")
    return evaluate_rounding(call, environment);
  Value best = evaluate(call.operands[0], environment);
  if (call.text == "abs") return compare(best, ">=", multiply(best, {0})) ? best : negated_value(best);
  for (std::size_t i = 1; i < call.operands.size(); ++i) {
    Value other = evaluate(call.operands[i], environment);
    if (!compare(best, call.text == "min" ? "<=" : ">=", other)) best = std::move(other);
  }
  return best;
}

Value evaluate_form(const Expression& expression, Environment& environment) {
  switch (expression.kind) {
    case Expression::Kind::number:
      return {expression.number};
    case Expression::Kind::quantity:
      return multiply({expression.operands[0].number}, environment.unit(expression.operands[1]));
    case Expression::Kind::name:
      if (expression.text == "true" || expression.text == "false")
        return Value::truth(expression.text == "true");
      return environment.name(expression);
    case Expression::Kind::call:
      return evaluate_call(expression, environment);
    case Expression::Kind::unary:
      return evaluate_unary(expression, environment);
    case Expression::Kind::binary:
      return evaluate_binary(expression, environment);
    case Expression::Kind::range:
      throw DesignError("bad-value", expression.span, "expected one value here, not a range",
                        "write the middle and a tolerance, as in `100 ns +- 20 ns`");
    default:
      throw DesignError("bad-value", expression.span, "expected a value here, such as `5 V`, with no quotes");
  }
}

// A unit binds tightest, so `1/60 s` divides by sixty seconds.
std::string reciprocal_time_help(const Expression& written) {
  const bool is_fraction = written.kind == Expression::Kind::binary && written.text == "/" &&
                           written.operands[0].kind == Expression::Kind::number &&
                           written.operands[1].kind == Expression::Kind::quantity;
  if (!is_fraction)
    return "for its period, divide 1 by it; and note that `1/60 s` is a frequency, unlike `1 s / 60`";
  const auto& below = written.operands[1].operands;
  return fmt::format("a unit binds tightest, so this divides by {1} {2}; write `{0} {2} / {1}`",
                     written.operands[0].text, below[0].text, below[1].text);
}

std::string type_help(const Value& value, const Value& wanted, const Expression& written) {
  if (wanted.is_truth) return "compare it with something, as in `n > 0`";
  if (wanted.dimension == dimension::time && value.dimension == dimension::frequency) {
    return reciprocal_time_help(written);
  }
  if (wanted.dimension == dimension::frequency && value.dimension == dimension::time) {
    return "for a period, write `1 / (10 ns)`";
  }
  if (wanted.has_type_of({}) && value.dimension == dimension::time)
    return "divide it by a time to get a number";
  if (!value.has_type_of({})) return {};
  const std::string_view unit = wanted.dimension == dimension::time ? "ns" : unit_symbol(wanted.dimension);
  if (unit.empty() || unit == "F") return "give it a unit";
  if (written.kind != Expression::Kind::number) return fmt::format("give it a unit, such as `{}`", unit);
  return fmt::format("give it a unit, as in `{} {}`", written.text, unit);
}

}  // namespace

Value evaluate(const Expression& expression, Environment& environment) {
  try {
    Value value = evaluate_form(expression, environment);
    environment.spend(1 + value.tolerances.size() + value.inputs.size(), expression.span);
    return value;
  } catch (DesignError& error) {
    if (!error.diagnostic.span) error.diagnostic.span = expression.span;
    throw;
  } catch (const std::overflow_error&) {
    throw DesignError("too-large", expression.span, "this result is too large or too fine to hold exactly",
                      "a number is a fraction whose two parts have up to 38 digits each");
  } catch (const std::domain_error&) {
    throw DesignError("bad-value", expression.span, "division by zero");
  }
}

void check_function_call(const Expression& call) {
  static const std::vector<std::string> functions{"ceil", "floor", "round", "min",
                                                  "max",  "abs",   "mod",   "duration"};
  if (std::ranges::find(functions, call.text) == functions.end()) {
    const auto meant = closest_name(call.text, functions);
    throw DesignError(
        "unknown-name", call.span, fmt::format("there is no function `{}`", call.text),
        meant ? fmt::format("did you mean `{}`?", *meant) : "the functions are " + join_words(functions));
  }
  const bool takes_more = call.text == "min" || call.text == "max";
  const std::int64_t wanted = takes_more || call.text == "mod" ? 2 : 1;
  const std::int64_t given = std::ssize(call.operands);
  if (given == wanted || (takes_more && given > wanted)) return;
  throw DesignError("bad-value", call.span,
                    fmt::format("`{}` takes {}{}, but is given {}", call.text, count_of(wanted, "argument"),
                                takes_more ? " or more" : "", given));
}

void require_type(const Value& value, const Value& wanted, const Expression& written) {
  if (value.has_type_of(wanted)) return;
  throw DesignError("unit-mismatch", written.span,
                    fmt::format("expected {}, but this is {}", describe_type(wanted), describe_type(value)),
                    type_help(value, wanted, written));
}

}  // namespace phic
