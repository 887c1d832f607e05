#pragma once

#include <string>
#include <vector>

#include "compiler/inputs/input_box.hpp"
#include "dsl/rational.hpp"

namespace phic::inputs {

// An index into a Point.
using Variable = std::size_t;

// An exact polynomial of the inputs. The length of `repeat a { hold 2 tick; repeat 10 - b { hold 1 tick; } }`
// is 12a - ab. A result that has too many terms throws OverBudget.
class Polynomial {
 public:
  struct Term {
    std::u16string factors;  // the variables, sorted. A string, because a short one needs no allocation.
    Rational coefficient;

    auto operator<=>(const Term&) const = default;
  };

  Polynomial() = default;
  Polynomial(const Rational& constant) : constant_(constant) {}  // NOLINT(google-explicit-constructor)
  Polynomial(std::int64_t constant) : constant_(constant) {}     // NOLINT(google-explicit-constructor)
  static Polynomial of(Variable variable);

  const Rational& constant() const { return constant_; }
  // All but the constant, sorted, and none with a coefficient of 0.
  const std::vector<Term>& terms() const { return terms_; }
  bool is_constant() const { return terms_.empty(); }
  std::size_t degree_in(Variable variable) const;
  // Those that it depends on, in order.
  std::vector<Variable> variables() const;

  Rational at(const Point& point) const;
  Polynomial with(Variable variable, const Polynomial& value) const;
  // The terms whose coefficients are whole numbers, without the constant.
  Polynomial whole_part() const;

  Polynomial& operator+=(const Polynomial& other);
  friend Polynomial operator+(Polynomial a, const Polynomial& b) { return a += b; }
  friend Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + b * -1; }
  friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
  auto operator<=>(const Polynomial&) const = default;

 private:
  // Adds up like terms.
  void normalise();

  Rational constant_;
  std::vector<Term> terms_;
};

}  // namespace phic::inputs
