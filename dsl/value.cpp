#include "dsl/value.hpp"

#include <cstdlib>

#include <fmt/core.h>

#include "dsl/limits.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

void add_weights(Value::Weights& sum, const Value::Weights& more) {
  for (const auto& [id, weight] : more) {
    if ((sum[id] = sum[id] + weight) == 0) sum.erase(id);
  }
  if (sum.size() > limits::tolerances) {
    throw DesignError("too-large", {},
                      fmt::format("this value has more than {} tolerances", limits::tolerances));
  }
}

Value scaled_value(Value value, const Rational& factor) {
  value.number = value.number * factor;
  for (Value::Weights* weights : {&value.tolerances, &value.inputs}) {
    if (factor == 0) weights->clear();
    for (auto& [id, weight] : *weights) weight = weight * factor;
  }
  return value;
}

Dimension dimension_product(Dimension a, Dimension b) {
  const Dimension product{a.second + b.second, a.volt + b.volt, a.ohm + b.ohm, a.celsius + b.celsius,
                          a.kelvin + b.kelvin};
  for (const int power : {product.second, product.volt, product.ohm, product.celsius, product.kelvin}) {
    if (std::abs(power) > limits::unit_power) {
      throw DesignError("too-large", {},
                        fmt::format("a unit is raised past the power {}", limits::unit_power));
    }
  }
  return product;
}

void require_numbers(const Value& a, const Value& b) {
  if (!a.is_truth && !b.is_truth) return;
  throw DesignError("unit-mismatch", {}, "true and false are not numbers",
                    "combine them with `and`, `or` and `not`");
}

void require_same_type(const Value& a, const Value& b, std::string_view verb) {
  if (a.has_type_of(b)) return;
  const auto is_bare = [](const Value& value) { return value.has_type_of({}); };
  throw DesignError("unit-mismatch", {},
                    fmt::format("cannot {} {} and {}", verb, describe_type(a), describe_type(b)),
                    is_bare(a) || is_bare(b) ? "is a unit missing?" : "");
}

}  // namespace

Rational Value::spread() const {
  Rational sum;
  for (const auto& [unknown, weight] : tolerances) sum = sum + weight.abs();
  return sum;
}

Uncertain Value::to_uncertain() const {
  Uncertain result = number.to_double();
  for (const auto& [unknown, weight] : tolerances)
    result = result + Uncertain(0, unknown, weight.to_double());
  return result;
}

std::string describe_type(const Value& value) {
  return value.is_truth ? "true or false" : describe(value.dimension);
}

std::string describe_value(const Value& value) {
  if (value.is_truth) return value.number == 0 ? "false" : "true";
  constexpr int digits = 6;
  const std::string_view unit = unit_symbol(value.dimension);
  const bool is_count = unit.empty() && value.number.is_whole();
  std::string text = is_count ? value.number.to_string() : format_si(value.number.to_double(), unit, digits);
  if (!value.tolerances.empty()) text += " +- " + format_si(value.to_uncertain().spread(), unit, digits);
  return text;
}

void require_no_input(const Value& value, std::string_view what, Span span) {
  if (value.inputs.empty()) return;
  throw DesignError(
      "run-time", span, fmt::format("{} cannot depend on a run-time input", what),
      "an input can only count a repeat, as in `repeat INPUT { hold 1 us; }`, or set a window or binning in "
      "`picture`; a `param` can go anywhere");
}

void require_exact(const Value& value, std::string_view what, Span span) {
  require_no_input(value, what, span);
  if (value.tolerances.empty()) return;
  throw DesignError("bad-value", span, fmt::format("{} cannot have a tolerance", what),
                    "tolerances belong on voltages, `rise`, `fall`, `delay` and loads");
}

std::int64_t require_whole(const Rational& number, std::string_view what, std::int64_t least,
                           std::int64_t most, Span span) {
  const auto whole = number.to_int64();
  if (whole && *whole >= least && *whole <= most) return *whole;
  const std::string found = describe_value({number});
  if (!number.is_whole()) {
    throw DesignError("bad-value", span,
                      fmt::format("{} must be a whole number, and this is {}", what, found),
                      "round it with `floor(...)`, `ceil(...)` or `round(...)`");
  }
  if (number < least) {
    throw DesignError("bad-value", span,
                      fmt::format("{} must be at least {}, and this is {}", what, least, found));
  }
  throw DesignError(most >= limits::input_value ? rules::too_large : RuleId("bad-value"), span,
                    fmt::format("{} must be at most {}, and this is {}", what, most, found));
}

Value add(const Value& a, const Value& b) {
  require_numbers(a, b);
  require_same_type(a, b, "add");
  Value sum = a;
  sum.number = a.number + b.number;
  sum.is_percentage = a.is_percentage && b.is_percentage;
  add_weights(sum.tolerances, b.tolerances);
  add_weights(sum.inputs, b.inputs);
  return sum;
}

Value subtract(const Value& a, const Value& b) {
  require_same_type(a, b, "take the difference of");
  return add(a, scaled_value(b, -1));
}

Value multiply(const Value& a, const Value& b) {
  require_numbers(a, b);
  if (!a.is_exact() && !b.is_exact()) {
    for (const Value* factor : {&a, &b}) require_no_input(*factor, "a product of two unknown values");
    throw DesignError("bad-value", {}, "cannot multiply two values that both have a tolerance",
                      "multiply the exact values, and give the result one tolerance");
  }
  Value product = a.is_exact() ? scaled_value(b, a.number) : scaled_value(a, b.number);
  product.dimension = dimension_product(a.dimension, b.dimension);
  product.is_percentage = (a.is_percentage || b.is_percentage) && product.dimension == dimension::number;
  return product;
}

Value divide(const Value& a, const Value& b) {
  require_numbers(a, b);
  require_exact(b, "a divisor");
  const Dimension of = b.dimension;
  return multiply(a, {1 / b.number, {-of.second, -of.volt, -of.ohm, -of.celsius, -of.kelvin}});
}

Value with_tolerance(const Value& value, const Value& tolerance, UnknownId unknown) {
  require_numbers(value, tolerance);
  require_exact(tolerance, "a tolerance");
  if (tolerance.number < 0) throw DesignError("bad-value", {}, "a tolerance cannot be negative");
  Rational weight = tolerance.number;
  if (tolerance.is_percentage && !value.is_percentage) {
    require_exact(value, "a value that is given a percentage tolerance");
    weight = weight * value.number.abs();
  } else if (!value.has_type_of(tolerance)) {
    throw DesignError(
        "unit-mismatch", {},
        fmt::format("the tolerance of {} cannot be {}", describe_type(value), describe_type(tolerance)),
        "give both their unit, as in `15 V +- 0.2 V`, or write a share, as in `15 V +- 3%`");
  }
  Value result = value;
  add_weights(result.tolerances, {{unknown, weight}});
  return result;
}

bool compare(const Value& a, std::string_view relation, const Value& b) {
  require_same_type(a, b, "compare");
  const bool is_equality = relation == "==" || relation == "!=";
  if (is_equality && a.is_truth) return (a.number == b.number) == (relation == "==");
  const Value difference = subtract(a, b);
  require_no_input(difference, "a comparison");
  const auto holds = [&](const Rational& gap) {
    if (gap == 0) return relation != "!=" && relation.ends_with('=');
    return relation == "!=" || relation.starts_with(gap < 0 ? '<' : '>');
  };
  const Rational least = difference.number - difference.spread();
  const Rational most = difference.number + difference.spread();
  if (holds(least) != holds(most) || (least < 0 && most > 0 && is_equality)) {
    throw Undecided("bad-value", {},
                    fmt::format("{} {} {} holds for only part of the tolerance", describe_value(a), relation,
                                describe_value(b)));
  }
  return holds(least);
}

}  // namespace phic
