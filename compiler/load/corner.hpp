#pragma once

#include <functional>
#include <map>
#include <set>

#include "dsl/uncertain.hpp"

namespace phic::load {

using Unknowns = std::set<UnknownId>;

void collect_unknowns(const Uncertain& value, Unknowns& unknowns);

// A value for some of the tolerances, each in [-1, 1]. The others are nominal.
struct Corner {
  std::map<UnknownId, double> values;

  double operator()(const Uncertain& value) const;
};

using CornerFunction = std::function<double(const Corner&)>;

// The largest value at any corner. Past ten unknowns, each is pushed its worse way in turn instead.
double most_at_any_corner(const Unknowns& unknowns, const CornerFunction& function);

// The nominal value, with each unknown's effect measured alone over `step` of its tolerance.
Uncertain linearised(const Unknowns& unknowns, const CornerFunction& function, double step = 1);

}  // namespace phic::load
