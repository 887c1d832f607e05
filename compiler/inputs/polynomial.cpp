#include "compiler/inputs/polynomial.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "compiler/budget.hpp"
#include "compiler/limits.hpp"

namespace phic::inputs {

Polynomial Polynomial::of(Variable variable) {
  Polynomial single;
  single.terms_.push_back({{static_cast<char16_t>(variable)}, 1});
  return single;
}

std::size_t Polynomial::degree_in(Variable variable) const {
  std::ptrdiff_t degree = 0;
  for (const Term& term : terms_) degree = std::max(degree, std::ranges::count(term.factors, variable));
  return static_cast<std::size_t>(degree);
}

std::vector<Variable> Polynomial::variables() const {
  std::vector<Variable> found;
  for (const Term& term : terms_) found.insert(found.end(), term.factors.begin(), term.factors.end());
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

Rational Polynomial::at(const Point& point) const {
  Rational sum = constant_;
  for (const Term& term : terms_) {
    Rational product = term.coefficient;
    for (const char16_t factor : term.factors) product = product * point[factor];
    sum = sum + product;
  }
  return sum;
}

Polynomial Polynomial::with(Variable variable, const Polynomial& value) const {
  Polynomial result = constant_;
  for (const Term& term : terms_) {
    Term rest = term;
    const std::size_t power = std::erase(rest.factors, static_cast<char16_t>(variable));
    if (power == 0) {
      result.terms_.push_back(std::move(rest));
      continue;
    }
    Polynomial product;
    product.terms_.push_back(std::move(rest));
    for (std::size_t i = 0; i < power; ++i) product = product * value;
    result.constant_ = result.constant_ + product.constant_;
    std::ranges::move(product.terms_, std::back_inserter(result.terms_));
  }
  result.normalise();
  return result;
}

Polynomial Polynomial::whole_part() const {
  Polynomial whole;
  std::ranges::copy_if(terms_, std::back_inserter(whole.terms_),
                       [](const Term& term) { return term.coefficient.is_whole(); });
  return whole;
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  constant_ = constant_ + other.constant_;
  if (other.is_constant()) return *this;
  terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
  normalise();
  return *this;
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  if (a.is_constant() && b.is_constant()) return a.constant_ * b.constant_;
  if (a.terms_.size() * b.terms_.size() > limits::polynomial_terms) throw OverBudget();
  Polynomial product = a.constant_ * b.constant_;
  for (const auto& [scaled, factor] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    if (factor->constant_ == 0) continue;
    for (const Polynomial::Term& term : scaled->terms_)
      product.terms_.push_back({term.factors, term.coefficient * factor->constant_});
  }
  for (const Polynomial::Term& left : a.terms_) {
    for (const Polynomial::Term& right : b.terms_) {
      product.terms_.push_back({left.factors + right.factors, left.coefficient * right.coefficient});
      std::ranges::sort(product.terms_.back().factors);
    }
  }
  product.normalise();
  return product;
}

void Polynomial::normalise() {
  if (!std::ranges::is_sorted(terms_, {}, &Term::factors)) std::ranges::sort(terms_, {}, &Term::factors);
  for (std::size_t i = 0; i < terms_.size(); ++i) {
    const bool has_like = i + 1 < terms_.size() && terms_[i + 1].factors == terms_[i].factors;
    if (!has_like && !terms_[i].factors.empty()) continue;
    Rational& sum = has_like ? terms_[i + 1].coefficient : constant_;
    sum = sum + std::exchange(terms_[i].coefficient, 0);
  }
  std::erase_if(terms_, [](const Term& term) { return term.coefficient == 0; });
  if (terms_.size() > limits::polynomial_terms) throw OverBudget();
}

}  // namespace phic::inputs
