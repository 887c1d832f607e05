#pragma once

#include <limits>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "compiler/budget.hpp"
#include "compiler/inputs/polynomial.hpp"

namespace phic::inputs {

// A set of points, as an interval decision diagram: a node splits the range of one variable, and each part
// leads to the set of what the later variables may then be. "a + b is 1" is
//
//   a in 0..0 -> (b in 1..1 -> all)
//   a in 1..1 -> (b in 0..0 -> all)
//
// Equal sets are one pointer, and the empty set is null.
struct SetNode;
using InputSet = const SetNode*;

struct Branch {
  InputRange range;
  InputSet rest = nullptr;

  auto operator<=>(const Branch&) const = default;
};

struct SetNode {
  static constexpr Variable no_variable = std::numeric_limits<Variable>::max();

  Variable variable = no_variable;
  std::vector<Branch> branches;  // in order, and none leads to the empty set
  std::size_t changes = 0;       // the fewest variables in which a point of the set differs from the defaults

  auto operator<=>(const SetNode&) const = default;
};

// Makes and owns the subsets of one box.
class InputSets {
 public:
  // `order` has every variable, from the root down.
  InputSets(InputBox box, Point defaults, const std::vector<Variable>& order, Budget& budget);

  const InputBox& box() const { return box_; }
  const Point& defaults() const { return defaults_; }

  // Whichever is nearer to the root.
  Variable earlier(Variable a, Variable b) const {
    return b == SetNode::no_variable || (a != SetNode::no_variable && depths_[a] < depths_[b]) ? a : b;
  }

  InputSet all() const { return all_; }
  InputSet where(Variable variable, InputRange range);
  InputSet of(const InputBox& box);
  // The branches must be in order, and lead to sets of later variables.
  InputSet make(Variable variable, const std::vector<Branch>& branches);

  InputSet both(InputSet a, InputSet b) { return combine(Operation::both, a, b); }
  InputSet either(InputSet a, InputSet b) { return combine(Operation::either, a, b); }
  InputSet without(InputSet a, InputSet b) { return combine(Operation::without, a, b); }

  // How the set splits a variable that is not later than its own.
  std::vector<Branch> branches(InputSet set, Variable variable) const;
  static bool contains(InputSet set, const Point& point);
  // The point of a set that leaves the most variables at their defaults.
  Point simplest(InputSet set) const;
  // A box inside a set, with its lowest values.
  InputBox first_box(InputSet set) const;

 private:
  enum class Operation { both, either, without };

  InputSet combine(Operation operation, InputSet a, InputSet b);
  std::size_t changes(Variable variable, const Branch& branch) const;

  InputBox box_;
  Point defaults_;
  std::vector<std::size_t> depths_;
  Budget& budget_;
  std::set<SetNode> nodes_;
  InputSet all_;
  std::map<std::tuple<Operation, InputSet, InputSet>, InputSet> combined_;
};

}  // namespace phic::inputs
