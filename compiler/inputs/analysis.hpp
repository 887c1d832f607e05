#pragma once

#include <map>
#include <utility>
#include <vector>

#include "compiler/budget.hpp"
#include "compiler/inputs/input_set.hpp"
#include "compiler/inputs/variables.hpp"

namespace phic::inputs {

// A least or greatest value, and some of the points that give it.
struct Extreme {
  Rational value;
  InputSet at = nullptr;
};

// Finds where a result is at its extremes, exactly, over every value of every input together.
//
// A time between two edges is a polynomial of the inputs. As a rule it is linear in each, so only the two
// ends of each range need trying, and only for the inputs that it depends on. For `4 + a + (3 - b)`:
//
//   a at its least leaves 7 - b, and a at its most 10 - b. These differ by a constant, so b is solved once.
//
// That is why twelve inputs cost twelve steps and not 4096. An input is squared if its loop lies inside
// another of its own, as in `n * (10 - n)`. Then its range is halved until the result only rises or falls in
// each part.
//
// Everything here throws OverBudget once `budget` is spent. No set that is passed in may be empty.
class Analysis {
 public:
  // `played` is as for Variables.
  Analysis(const Design& design, Budget& steps, const std::vector<const Node*>& played = {});

  Extreme most(const Polynomial& value, InputSet set);
  Extreme least(const Polynomial& value, InputSet set);
  // Where the ratio is greatest. The denominator is positive, and the ratio is from 0 to about 1.
  InputSet most_of_ratio(const Polynomial& numerator, const Polynomial& denominator, InputSet set);
  // The points of `set` at which the value is negative.
  InputSet where_negative(const Polynomial& value, InputSet set);
  // Where the two differ: at the defaults if they do there. Null if they never do.
  InputSet difference(const Polynomial& a, const Polynomial& b, InputSet set);

  Binding simplest_binding(InputSet set) const { return variables.binding(sets.simplest(set)); }

  Budget& budget;
  Variables variables;
  InputSets sets;

 private:
  Extreme search(const Polynomial& value, InputSet set);
  void add_candidates(const Polynomial& value, Variable variable, Branch branch,
                      std::vector<InputRange>& found);
  void add_negative_linear(const Rational& slope, const Polynomial& rest, Branch branch,
                           std::vector<Branch>& found);
  void add_negative(const Polynomial& value, Variable variable, Branch branch, std::vector<Branch>& found);

  std::map<std::pair<InputSet, Polynomial>, Extreme> maxima_;
  std::map<std::pair<InputSet, Polynomial>, InputSet> negatives_;
};

}  // namespace phic::inputs
