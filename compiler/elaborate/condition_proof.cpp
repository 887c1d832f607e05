#include "compiler/elaborate/condition_proof.hpp"

#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "compiler/elaborate/scope.hpp"
#include "compiler/limits.hpp"

namespace phic::elaborate {
namespace {

using inputs::Polynomial;

// above / below, give or take `error`.
struct Ratio {
  Polynomial above;
  Polynomial below = 1;  // positive all over the box
  Rational error;

  bool is_constant() const { return above.is_constant() && below == 1 && error == 0; }
};

// At each point of the box, it is one of its cases. With none, it is unknown. A truth is 0 or 1.
struct Bounded {
  std::vector<Ratio> cases;
  int seconds = 0;  // the power of time in its unit

  static Bounded exactly(const Rational& value, int seconds = 0) { return {{{value}}, seconds}; }
  static Bounded truth(std::optional<bool> holds) { return holds ? exactly(*holds ? 1 : 0) : Bounded{}; }
  bool is(bool holds) const { return !cases.empty() && (cases.front().above != 0) == holds; }
};

class Prover {
 public:
  Prover(Context& context, inputs::Analysis& analysis, const inputs::InputBox& box)
      : context_(context), analysis_(analysis), set_(analysis.sets.of(box)) {}

  Bounded bound(const Expression& expression) {
    const std::string& name = expression.text;
    if (expression.kind == Expression::Kind::call) return of_call(expression);
    if (expression.kind != Expression::Kind::unary && expression.kind != Expression::Kind::binary)
      return of_value(Scope(context_).value(expression));
    Bounded left = bound(expression.operands[0]);
    if (name == "not") return combined(Bounded::exactly(1), "-", left);
    if (expression.kind == Expression::Kind::unary) return name == "-" ? negated(left) : left;
    if (name == "and" || name == "or") {
      const bool decisive = name == "or";
      if (left.is(decisive)) return left;
      Bounded right = bound(expression.operands[1]);
      return right.is(decisive) || left.is(!decisive) ? right : Bounded{};
    }
    const Bounded right = bound(expression.operands[1]);
    if (name == "+-") return with_tolerance(expression, left);
    if (name == "+" || name == "-" || name == "*" || name == "/") return combined(left, name, right);
    return Bounded::truth(compare(left, name, right));
  }

  ProofAttempt attempt;

 private:
  Bounded of_value(const Value& value) {
    Polynomial sum = value.number;
    for (const auto& [input, weight] : value.inputs) {
      sum += Polynomial::of(input) * weight;
      attempt.inputs.insert(input);
    }
    return {{{sum, 1, value.spread()}}, value.dimension.second};
  }

  Bounded with_tolerance(const Expression& whole, const Bounded& middle) {
    const bool is_plain = middle.cases.size() == 1 && middle.cases.front().above.is_constant();
    return is_plain ? of_value(Scope(context_).value(whole)) : Bounded{};
  }

  Bounded of_call(const Expression& call) {
    const std::string& name = call.text;
    if (name == "duration") return of_duration(call.operands[0]);
    Bounded first = bound(call.operands[0]);
    if (name == "abs") return negated(smaller(first, negated(first)));
    if (name == "mod") {
      const Bounded divisor = bound(call.operands[1]);
      return combined(first, "-", combined(divisor, "*", rounded_down(combined(first, "/", divisor))));
    }
    if (name == "min" || name == "max") {
      for (std::size_t i = 1; i < call.operands.size(); ++i) {
        const Bounded other = bound(call.operands[i]);
        first = name == "min" ? smaller(first, other) : negated(smaller(negated(first), negated(other)));
      }
      return first;
    }
    const Bounded grid = Bounded::exactly(first.seconds == 1 ? context_.design.tick : 1, first.seconds);
    return combined(grid, "*", rounded(name, combined(first, "/", grid)));
  }

  // Only a call that has been played with these very arguments has a length to ask for.
  Bounded of_duration(const Expression& played) {
    const Symbol* callee = context_.find(played.text);
    Call call{callee == nullptr ? nullptr : callee->block};
    for (const Expression& argument : played.operands)
      call.arguments.push_back(Scope(context_).value(argument));
    const auto known = context_.calls.find(call);
    if (known == context_.calls.end() || known->second == nullptr) throw Reported{};
    const Polynomial& length = analysis_.variables.length(known->second);
    for (const inputs::Variable input : length.variables()) attempt.inputs.insert(input);
    return {{{length * context_.design.tick}}, 1};
  }

  Bounded negated(const Bounded& value) { return combined(Bounded::exactly(-1), "*", value); }

  Bounded combined(const Bounded& a, std::string_view operation, const Bounded& b) {
    Bounded result{.seconds = a.seconds + (operation == "*" ? b.seconds : operation == "/" ? -b.seconds : 0)};
    if (a.cases.size() * b.cases.size() > limits::assertion_cases) return result;
    for (const Ratio& x : a.cases) {
      for (const Ratio& y : b.cases) {
        const std::optional<Ratio> z = combined(x, operation, y);
        if (!z) return {.seconds = result.seconds};
        result.cases.push_back(
            z->below.is_constant() ? Ratio{z->above * (1 / z->below.constant()), 1, z->error} : *z);
      }
    }
    return result;
  }

  std::optional<Ratio> combined(const Ratio& x, std::string_view operation, const Ratio& y) {
    if (operation == "+" || operation == "-") {
      const Polynomial other = y.above * x.below * (operation == "+" ? 1 : -1);
      return Ratio{x.above * y.below + other, x.below * y.below, x.error + y.error};
    }
    if (operation == "/") {
      const std::optional<bool> is_positive =
          y.error == 0 ? compare({{y}}, ">", Bounded::exactly(0)) : std::nullopt;
      if (!is_positive || (!*is_positive && analysis_.most(y.above, set_).value == 0)) return std::nullopt;
      const std::int64_t sign = *is_positive ? 1 : -1;
      const Ratio inverse =
          y.is_constant() ? Ratio{1 / y.above.constant()} : Ratio{y.below * sign, y.above * sign};
      return combined(x, "*", inverse);
    }
    if ((x.error != 0 && !y.is_constant()) || (y.error != 0 && !x.is_constant())) return std::nullopt;
    return Ratio{x.above * y.above, x.below * y.below,
                 x.error * y.above.constant().abs() + y.error * x.above.constant().abs()};
  }

  Bounded smaller(const Bounded& a, const Bounded& b) {
    if (const std::optional<bool> first = compare(a, "<=", b)) return *first ? a : b;
    Bounded either{.seconds = a.seconds};
    if (a.cases.empty() || b.cases.empty()) return either;
    for (const Bounded* each : {&a, &b})
      either.cases.insert(either.cases.end(), each->cases.begin(), each->cases.end());
    return either;
  }

  Bounded rounded(std::string_view function, const Bounded& value) {
    if (function == "floor") return rounded_down(value);
    if (function == "ceil") return negated(rounded_down(negated(value)));
    const auto half_up = [&](const Bounded& size) {
      return rounded_down(combined(size, "+", Bounded::exactly(Rational::fraction(1, 2))));
    };
    const std::optional<bool> is_negative = compare(value, "<", Bounded::exactly(0));
    if (!is_negative) return {};
    return *is_negative ? negated(half_up(negated(value))) : half_up(value);
  }

  // Exact if the terms that are not whole numbers stay between two whole numbers.
  Bounded rounded_down(Bounded value) {
    const Rational half = Rational::fraction(1, 2);
    for (Ratio& each : value.cases) {
      const Polynomial whole = each.below == 1 ? each.above.whole_part() : 0;
      const Polynomial rest = each.above - whole;
      const inputs::Point point = analysis_.sets.simplest(set_);
      const Rational floor = (rest.at(point) / each.below.at(point)).floor();
      const Bounded fraction{{{rest - each.below * floor, each.below, each.error}}};
      const bool is_exact = compare(fraction, ">=", Bounded::exactly(0)) == true &&
                            compare(fraction, "<", Bounded::exactly(1)) == true;
      each = is_exact ? Ratio{whole + floor}
                      : Ratio{each.above - each.below * half, each.below, each.error + half};
    }
    return value;
  }

  std::optional<bool> compare(const Bounded& a, std::string_view relation, const Bounded& b) {
    std::set<bool> answers;
    for (const Ratio& gap : combined(a, "-", b).cases) {
      const inputs::Extreme least = analysis_.least(gap.above - gap.below * gap.error, set_);
      const inputs::Extreme most = analysis_.most(gap.above + gap.below * gap.error, set_);
      for (const inputs::Extreme* each : {&least, &most})
        attempt.suspects.insert(analysis_.sets.simplest(each->at));
      if (least.value < 0) answers.insert(relation == "!=" || relation.starts_with('<'));
      if (most.value > 0) answers.insert(relation == "!=" || relation.starts_with('>'));
      if (least.value <= 0 && most.value >= 0) answers.insert(relation != "!=" && relation.ends_with('='));
    }
    return answers.size() == 1 ? std::optional(*answers.begin()) : std::nullopt;
  }

  Context& context_;
  inputs::Analysis& analysis_;
  inputs::InputSet set_;
};

}  // namespace

ProofAttempt try_to_prove(Context& context, const Expression& condition, inputs::Analysis& analysis,
                          const inputs::InputBox& box) {
  Prover prover(context, analysis, box);
  try {
    prover.attempt.holds = prover.bound(condition).is(true);
    return prover.attempt;
  } catch (const DesignError&) {
    // In each of these cases, part of the condition can only be evaluated one point at a time.
  } catch (const Reported&) {
  } catch (const std::overflow_error&) {
  }
  for (inputs::Variable input = 0; input < box.size(); ++input) prover.attempt.inputs.insert(input);
  return prover.attempt;
}

}  // namespace phic::elaborate
