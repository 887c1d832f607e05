#include "compiler/inputs/input_set.hpp"

#include <algorithm>
#include <utility>

namespace phic::inputs {
namespace {

// The branch that holds `value`, or else the gap from there to the next branch.
Branch branch_from(const std::vector<Branch>& branches, std::int64_t value, std::int64_t most) {
  const auto next =
      std::ranges::lower_bound(branches, value, {}, [](const Branch& each) { return each.range.most; });
  if (next == branches.end()) return {{value, most}};
  return next->range.least <= value ? *next : Branch{{value, next->range.least - 1}};
}

}  // namespace

InputSets::InputSets(InputBox box, Point defaults, const std::vector<Variable>& order, Budget& budget)
    : box_(std::move(box)),
      defaults_(std::move(defaults)),
      depths_(order.size()),
      budget_(budget),
      all_(&*nodes_.emplace().first) {
  for (std::size_t depth = 0; depth < order.size(); ++depth) depths_[order[depth]] = depth;
}

InputSet InputSets::where(Variable variable, InputRange range) {
  range = range.within(box_[variable]);
  return range.is_empty() ? nullptr : make(variable, {{range, all_}});
}

InputSet InputSets::of(const InputBox& box) {
  InputSet set = all_;
  for (Variable variable = 0; variable < box.size(); ++variable)
    set = both(set, where(variable, box[variable]));
  return set;
}

InputSet InputSets::make(Variable variable, const std::vector<Branch>& branches) {
  budget_.spend(std::ssize(branches) + 1);
  SetNode node{variable, {}, std::numeric_limits<std::size_t>::max()};
  for (const Branch& branch : branches) {
    if (branch.rest == nullptr) continue;
    node.changes = std::min(node.changes, changes(variable, branch));
    Branch* last = node.branches.empty() ? nullptr : &node.branches.back();
    if (last != nullptr && last->rest == branch.rest && last->range.most + 1 == branch.range.least) {
      last->range.most = branch.range.most;
    } else {
      node.branches.push_back(branch);
    }
  }
  if (node.branches.empty()) return nullptr;
  if (node.branches.front().range == box_[variable]) return node.branches.front().rest;
  return &*nodes_.insert(std::move(node)).first;
}

std::vector<Branch> InputSets::branches(InputSet set, Variable variable) const {
  return set->variable == variable ? set->branches : std::vector<Branch>{{box_[variable], set}};
}

bool InputSets::contains(InputSet set, const Point& point) {
  while (set != nullptr && set->variable != SetNode::no_variable)
    set = branch_from(set->branches, point[set->variable], 0).rest;
  return set != nullptr;
}

Point InputSets::simplest(InputSet set) const {
  Point point = defaults_;
  while (set != all_) {
    const Variable variable = set->variable;
    const Branch& branch = *std::ranges::min_element(
        set->branches, {}, [&](const Branch& each) { return changes(variable, each); });
    point[variable] = std::clamp(point[variable], branch.range.least, branch.range.most);
    set = branch.rest;
  }
  return point;
}

InputBox InputSets::first_box(InputSet set) const {
  InputBox box = box_;
  for (; set != all_; set = set->branches.front().rest) box[set->variable] = set->branches.front().range;
  return box;
}

std::size_t InputSets::changes(Variable variable, const Branch& branch) const {
  return branch.rest->changes + (branch.range.contains(defaults_[variable]) ? 0 : 1);
}

InputSet InputSets::combine(Operation operation, InputSet a, InputSet b) {
  if (operation == Operation::without) {
    if (b == nullptr) return a;
    if (a == nullptr || a == b || b == all_) return nullptr;
  } else {
    const InputSet neutral = operation == Operation::both ? all_ : nullptr;
    if (a == b || b == neutral) return a;
    if (a == neutral) return b;
    if (a == nullptr || b == nullptr) return nullptr;
    if (a == all_ || b == all_) return all_;
  }
  if (const auto known = combined_.find({operation, a, b}); known != combined_.end()) return known->second;

  const Variable variable = earlier(a->variable, b->variable);
  const std::vector<Branch> of_a = branches(a, variable);
  const std::vector<Branch> of_b = branches(b, variable);
  std::vector<Branch> result;
  for (InputRange left = box_[variable]; !left.is_empty(); left.least = result.back().range.most + 1) {
    const Branch in_a = branch_from(of_a, left.least, left.most);
    const Branch in_b = branch_from(of_b, left.least, left.most);
    result.push_back({left.within(in_a.range).within(in_b.range), combine(operation, in_a.rest, in_b.rest)});
  }
  return combined_[{operation, a, b}] = make(variable, result);
}

}  // namespace phic::inputs
