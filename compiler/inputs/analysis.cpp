#include "compiler/inputs/analysis.hpp"

#include <algorithm>
#include <optional>

namespace phic::inputs {
namespace {

Variable first_variable(const InputSets& sets, const Polynomial& value, InputSet set) {
  Variable first = set->variable;
  for (const Polynomial::Term& term : value.terms()) {
    for (const Variable factor : term.factors) first = sets.earlier(first, factor);
  }
  return first;
}

std::pair<Branch, Branch> halves(Branch branch) {
  const std::int64_t middle = branch.range.least + (branch.range.most - branch.range.least) / 2;
  return {{{branch.range.least, middle}, branch.rest}, {{middle + 1, branch.range.most}, branch.rest}};
}

}  // namespace

Analysis::Analysis(const Design& design, Budget& steps, const std::vector<const Node*>& played)
    : budget(steps),
      variables(design, steps, played),
      sets(variables.box(), variables.defaults(), variables.order(), budget) {}

Extreme Analysis::most(const Polynomial& value, InputSet set) {
  if (value.is_constant()) return {value.constant(), set};
  budget.spend(std::ssize(value.terms()) + 4);
  std::pair key(set, value - value.constant());
  auto known = maxima_.find(key);
  if (known == maxima_.end()) {
    const Extreme found = search(key.second, set);
    known = maxima_.emplace(std::move(key), found).first;
  }
  return {known->second.value + value.constant(), known->second.at};
}

Extreme Analysis::least(const Polynomial& value, InputSet set) {
  const Extreme opposite = most(value * -1, set);
  return {-opposite.value, opposite.at};
}

Extreme Analysis::search(const Polynomial& value, InputSet set) {
  const Variable variable = first_variable(sets, value, set);
  std::optional<Rational> best;
  std::vector<Branch> at;
  for (const Branch& branch : sets.branches(set, variable)) {
    std::vector<InputRange> candidates;
    add_candidates(value, variable, branch, candidates);
    for (const InputRange range : candidates) {
      const Extreme found = most(value.with(variable, range.least), branch.rest);
      if (best && found.value < *best) continue;
      if (found.value != best) at.clear();
      best = found.value;
      at.push_back({range, found.at});
    }
  }
  return {best.value_or(0), sets.make(variable, at)};
}

// The parts of a branch in which the greatest value may lie. Within each part, the variable makes no
// difference.
void Analysis::add_candidates(const Polynomial& value, Variable variable, Branch branch,
                              std::vector<InputRange>& found) {
  const auto [low, high] = branch.range;
  const std::size_t degree = value.degree_in(variable);
  if (degree == 0 || low == high) return found.push_back(branch.range);
  if (degree > 1 && high - low > 1) {
    const Polynomial rise = value.with(variable, Polynomial::of(variable) + 1) - value;
    const InputSet steps = sets.make(variable, {{{low, high - 1}, branch.rest}});
    if (least(rise, steps).value < 0 && most(rise, steps).value > 0) {
      const auto [lower, upper] = halves(branch);
      add_candidates(value, variable, lower, found);
      return add_candidates(value, variable, upper, found);
    }
  }
  found.insert(found.end(), {{low, low}, {high, high}});
}

// Dinkelbach's method: some point beats the best ratio r so far if numerator - r * denominator is positive
// there.
InputSet Analysis::most_of_ratio(const Polynomial& numerator, const Polynomial& denominator, InputSet set) {
  constexpr std::int64_t resolution = std::int64_t{1} << 40U;
  InputSet best = set;
  while (true) {
    const Point point = sets.simplest(best);
    const Rational ratio = (numerator.at(point) * resolution / denominator.at(point)).ceil();
    const Extreme better = most(numerator * resolution - denominator * ratio, set);
    if (better.value <= 0) break;
    best = better.at;
  }
  const Point point = sets.simplest(best);
  InputBox only;
  for (const std::int64_t value : point) only.push_back({value, value});
  return sets.of(only);
}

InputSet Analysis::where_negative(const Polynomial& value, InputSet set) {
  budget.spend(std::ssize(value.terms()) + 1);
  if (const auto known = negatives_.find({set, value}); known != negatives_.end()) return known->second;
  InputSet& negative = negatives_[{set, value}];
  if (least(value, set).value >= 0) return negative = nullptr;
  if (most(value, set).value < 0) return negative = set;
  const Variable variable = first_variable(sets, value, set);
  const Polynomial rest = value.with(variable, 0);
  const Polynomial own = value - rest;
  std::vector<Branch> found;
  for (const Branch& branch : sets.branches(set, variable)) {
    if (own.terms().size() == 1 && own.terms().front().factors.size() == 1) {
      add_negative_linear(own.terms().front().coefficient, rest, branch, found);
    } else {
      add_negative(value, variable, branch, found);
    }
  }
  return negative = sets.make(variable, found);
}

// For slope * x + rest. Only the values of x at which `rest` can still decide the sign are tried.
void Analysis::add_negative_linear(const Rational& slope, const Polynomial& rest, Branch branch,
                                   std::vector<Branch>& found) {
  const Rational one = -least(rest, branch.rest).value / slope;
  const Rational other = -most(rest, branch.rest).value / slope;
  const Rational open_from = std::min(one, other);
  const Rational open_to = std::max(one, other);
  for (std::int64_t x = branch.range.least; x <= branch.range.most; x = found.back().range.most + 1) {
    Rational last = x < open_from ? open_from.ceil() - 1 : x > open_to ? Rational(branch.range.most) : x;
    last = std::min<Rational>(last, branch.range.most);
    found.push_back(
        {{x, static_cast<std::int64_t>(last.numerator())}, where_negative(rest + slope * x, branch.rest)});
  }
}

void Analysis::add_negative(const Polynomial& value, Variable variable, Branch branch,
                            std::vector<Branch>& found) {
  if (branch.range.least == branch.range.most || value.degree_in(variable) == 0)
    return found.push_back(
        {branch.range, where_negative(value.with(variable, branch.range.least), branch.rest)});
  const InputSet set = sets.make(variable, {branch});
  if (most(value, set).value < 0) return found.push_back(branch);
  if (least(value, set).value >= 0) return;
  const auto [lower, upper] = halves(branch);
  add_negative(value, variable, lower, found);
  add_negative(value, variable, upper, found);
}

InputSet Analysis::difference(const Polynomial& a, const Polynomial& b, InputSet set) {
  if (a == b) return nullptr;
  budget.spend(std::ssize(a.terms()) + std::ssize(b.terms()) + 1);
  if (const Point point = sets.simplest(set); a.at(point) != b.at(point)) return set;
  for (const Polynomial& gap : {b - a, a - b}) {
    if (const Extreme widest = most(gap, set); widest.value != 0) return widest.at;
  }
  return nullptr;
}

}  // namespace phic::inputs
