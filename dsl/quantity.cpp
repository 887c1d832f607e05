#include "dsl/quantity.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "dsl/evaluate.hpp"
#include "dsl/syntax/parse.hpp"
#include "dsl/text_file.hpp"
#include "dsl/units.hpp"

namespace phic {
namespace {

struct NamedDimension {
  Dimension dimension;
  std::string_view name;
  std::string_view symbol;
};

constexpr std::array<NamedDimension, 8> named_dimensions{
    {{dimension::number, "a plain number", ""},
     {dimension::time, "a time", "s"},
     {dimension::frequency, "a frequency", "Hz"},
     {dimension::voltage, "a voltage", "V"},
     {dimension::resistance, "a resistance", "ohm"},
     {dimension::capacitance, "a capacitance", "F"},
     {dimension::temperature, "a temperature", "°C"},
     {dimension::kelvin, "a temperature in kelvin", "K"}}};

// Built-in units, and nothing else.
class PlainEnvironment : public Environment {
 public:
  Value name(const syntax::Expression& name) override {
    if (const auto value = built_in_unit(name.text)) return *value;
    throw DesignError("bad-value", name.span, fmt::format("expected a number, but found `{}`", name.text));
  }
  Value unit(const syntax::Expression& name) override {
    if (const auto value = built_in_unit(name.text)) return *value;
    if (const auto value = unreserved_unit(name.text)) return *value;
    throw unknown_unit(name.text, name.span);
  }
  Value duration(const syntax::Expression& played) override { throw needs_design(played.span); }
  Rational tick(Span needed_at) override { throw needs_design(needed_at); }
  UnknownId unknown(Span tolerance) override {
    throw DesignError("bad-value", tolerance, "this value cannot have a tolerance");
  }

 private:
  static DesignError needs_design(Span span) {
    return {"bad-value", span, "this has a meaning only in a design"};
  }
};

}  // namespace

std::string describe(Dimension dimension) {
  const auto* named = std::ranges::find(named_dimensions, dimension, &NamedDimension::dimension);
  if (named != named_dimensions.end()) return std::string(named->name);
  std::string text = "a value in";
  for (const auto& [symbol, power] :
       {std::pair{"V", dimension.volt}, std::pair{"ohm", dimension.ohm}, std::pair{"°C", dimension.celsius},
        std::pair{"K", dimension.kelvin}, std::pair{"s", dimension.second}}) {
    if (power != 0) text += power == 1 ? fmt::format(" {}", symbol) : fmt::format(" {}^{}", symbol, power);
  }
  return text;
}

std::string_view unit_symbol(Dimension dimension) {
  const auto* named = std::ranges::find(named_dimensions, dimension, &NamedDimension::dimension);
  return named == named_dimensions.end() ? "" : named->symbol;
}

Rational parse_quantity(std::string_view text, Dimension expected, Span span) {
  try {
    const syntax::Expression expression = syntax::parse_expression(decode_text(text), 0);
    PlainEnvironment environment;
    const Value value = evaluate(expression, environment);
    require_type(value, {.dimension = expected}, expression);
    return value.number;
  } catch (DesignError& error) {
    error.diagnostic.span = span;
    throw;
  }
}

}  // namespace phic
