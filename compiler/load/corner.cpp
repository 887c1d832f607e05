#include "compiler/load/corner.hpp"

#include <algorithm>

#include "compiler/limits.hpp"

namespace phic::load {

void collect_unknowns(const Uncertain& value, Unknowns& unknowns) {
  for (const Uncertain::Term& term : value.terms()) unknowns.insert(term.unknown);
}

double Corner::operator()(const Uncertain& value) const {
  double sum = value.nominal();
  for (const Uncertain::Term& term : value.terms()) {
    if (const auto found = values.find(term.unknown); found != values.end())
      sum += term.weight * found->second;
  }
  return sum;
}

double most_at_any_corner(const Unknowns& unknowns, const CornerFunction& function) {
  Corner corner;
  double most = function(corner);
  if (unknowns.size() > limits::enumerated_tolerances) {
    for (int round = 0; round < 2; ++round) {
      for (const UnknownId unknown : unknowns) {
        corner.values[unknown] = -1;
        const double below = function(corner);
        corner.values[unknown] = 1;
        const double above = function(corner);
        if (below > above) corner.values[unknown] = -1;
        most = std::max({most, below, above});
      }
    }
    return most;
  }
  for (unsigned signs = 0; !unknowns.empty() && signs < 1U << unknowns.size(); ++signs) {
    unsigned bit = 0;
    for (const UnknownId unknown : unknowns) corner.values[unknown] = (signs >> bit++ & 1U) != 0 ? 1 : -1;
    most = std::max(most, function(corner));
  }
  return most;
}

Uncertain linearised(const Unknowns& unknowns, const CornerFunction& function, double step) {
  const double nominal = function({});
  Uncertain value(nominal);
  for (const UnknownId unknown : unknowns) {
    value = value + Uncertain(0, unknown, (function({{{unknown, step}}}) - nominal) / step);
  }
  return value;
}

}  // namespace phic::load
