#pragma once

#include <functional>
#include <string>
#include <vector>

#include "dsl/importers/lsst/line.hpp"
#include "dsl/rational.hpp"

namespace phic::lsst {

// A whole number, or a duration in seconds.
struct Value {
  Rational amount;
  bool is_time = false;
};

struct Expression {
  enum class Kind { literal, name, parentheses, operation };

  Kind kind = Kind::literal;
  std::string text;  // "200 ns", the name or the operator
  Value value;       // of a literal
  std::vector<Expression> operands;
  Span span;
};

// Sums and products. These four throw a DesignError.
Expression parse_expression(Line& line);
// The same, with at most one comparison.
Expression parse_condition(Line& line);
// A comparison is 1 or 0.
Value evaluate(const Expression& expression, const std::function<Value(const Expression& name)>& value_of);
// `value` must be the expression's, and a whole number that is not negative.
std::int64_t as_count(const Value& value, const Expression& expression);

// In phi, which writes these alike.
std::string to_phi(const Expression& expression,
                   const std::function<std::string(const std::string&)>& rename);

}  // namespace phic::lsst
