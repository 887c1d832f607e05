#include "dsl/importers/lsst/expression.hpp"

#include <array>
#include <charconv>
#include <initializer_list>
#include <utility>

#include <fmt/core.h>

#include "dsl/limits.hpp"

namespace phic::lsst {
namespace {

constexpr std::array<std::pair<std::string_view, std::int64_t>, 4> units_in_second{
    {{"ns", 1'000'000'000}, {"us", 1'000'000}, {"ms", 1000}, {"s", 1}}};

class ExpressionReader {
 public:
  explicit ExpressionReader(Line& line) : line_(line) {}

  Expression comparison() {
    Expression left = sum();
    const auto symbol = accept_any({"==", "!=", "<=", ">=", "<", ">"});
    return symbol ? operation(std::move(left), *symbol, sum()) : left;
  }

  Expression sum() {
    Expression left = product();
    while (const auto symbol = accept_any({"+", "-"})) left = operation(std::move(left), *symbol, product());
    return left;
  }

 private:
  Expression product() {
    Expression left = operand();
    while (const auto symbol = line_.accept("*")) left = operation(std::move(left), *symbol, operand());
    return left;
  }

  Expression operand() {
    if (++operands_ > limits::lsst_operands) {
      throw DesignError(import_rule, line_.span(),
                        fmt::format("this expression has more than {} terms", limits::lsst_operands));
    }
    if (const auto open = line_.accept("(")) {
      Expression inner = sum();
      const Span span{open->span.file, open->span.begin, line_.expect(")").span.end};
      return {.kind = Expression::Kind::parentheses, .operands = {std::move(inner)}, .span = span};
    }
    if (line_.next_is(Token::Kind::number)) return literal();
    const Token name = line_.expect(Token::Kind::name, "a number or a name");
    return {.kind = Expression::Kind::name, .text = name.text, .span = name.span};
  }

  Expression literal() {
    const Token digits = line_.expect(Token::Kind::number, "a number");
    std::int64_t number = 0;
    if (std::from_chars(digits.text.data(), digits.text.data() + digits.text.size(), number).ec !=
        std::errc{}) {
      throw DesignError(import_rule, digits.span, "this number is too large");
    }
    Expression made{.text = std::to_string(number), .value = {number}, .span = digits.span};
    for (const auto& [name, in_second] : units_in_second) {
      if (const auto unit = line_.accept(name)) {
        made.text += " " + unit->text;
        made.value = {Rational::fraction(number, in_second), true};
        made.span.end = unit->span.end;
        break;
      }
    }
    return made;
  }

  std::optional<Token> accept_any(std::initializer_list<std::string_view> symbols) {
    for (const std::string_view symbol : symbols) {
      if (auto token = line_.accept(symbol)) return token;
    }
    return std::nullopt;
  }

  static Expression operation(Expression left, const Token& symbol, Expression right) {
    const Span span{left.span.file, left.span.begin, right.span.end};
    return {.kind = Expression::Kind::operation,
            .text = symbol.text,
            .operands = {std::move(left), std::move(right)},
            .span = span};
  }

  Line& line_;
  int operands_ = 0;
};

bool comparison_holds(std::string_view symbol, const Rational& left, const Rational& right) {
  if (left == right) return symbol.ends_with('=') && symbol != "!=";
  return symbol == "!=" || symbol.starts_with(left < right ? '<' : '>');
}

Value operated(const Expression& operation, const Value& left, const Value& right) {
  if (operation.text == "*") {
    if (left.is_time && right.is_time) {
      throw DesignError(import_rule, operation.span, "two durations cannot be multiplied");
    }
    return {left.amount * right.amount, left.is_time || right.is_time};
  }
  if (left.is_time != right.is_time) {
    throw DesignError(
        import_rule, operation.span,
        fmt::format("`{}` has a duration on one side and a plain number on the other", operation.text));
  }
  if (operation.text == "+") return {left.amount + right.amount, left.is_time};
  if (operation.text == "-") return {left.amount - right.amount, left.is_time};
  return {comparison_holds(operation.text, left.amount, right.amount) ? 1 : 0};
}

}  // namespace

Expression parse_expression(Line& line) { return ExpressionReader(line).sum(); }

Expression parse_condition(Line& line) { return ExpressionReader(line).comparison(); }

Value evaluate(const Expression& expression, const std::function<Value(const Expression& name)>& value_of) {
  if (expression.kind == Expression::Kind::literal) return expression.value;
  if (expression.kind == Expression::Kind::name) return value_of(expression);
  const Value left = evaluate(expression.operands.front(), value_of);
  if (expression.kind == Expression::Kind::parentheses) return left;
  const Value right = evaluate(expression.operands.back(), value_of);
  try {
    return operated(expression, left, right);
  } catch (const std::overflow_error&) {
    throw DesignError(import_rule, expression.span, "this value is too large");
  }
}

std::int64_t as_count(const Value& value, const Expression& expression) {
  if (value.is_time)
    throw DesignError(import_rule, expression.span, "expected a count, but this is a duration");
  const auto count = value.amount.to_int64();
  if (count && *count >= 0) return *count;
  throw DesignError(import_rule, expression.span,
                    fmt::format("this is {}, which cannot be a count", value.amount.to_string()));
}

std::string to_phi(const Expression& expression,
                   const std::function<std::string(const std::string&)>& rename) {
  if (expression.kind == Expression::Kind::literal) return expression.text;
  if (expression.kind == Expression::Kind::name) return rename(expression.text);
  const std::string left = to_phi(expression.operands.front(), rename);
  if (expression.kind == Expression::Kind::parentheses) return "(" + left + ")";
  return fmt::format("{} {} {}", left, expression.text, to_phi(expression.operands.back(), rename));
}

}  // namespace phic::lsst
