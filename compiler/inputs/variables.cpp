#include "compiler/inputs/variables.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::inputs {
namespace {

// An upper bound on a node's ticks if each `repeat until` plays once, and how deep those loops nest.
struct Size {
  double ticks = 0;
  int waits = 0;
};

Size size_of(const Design& design, const Node* node, const std::vector<Size>& children) {
  if (!node->run_time) return {static_cast<double>(node->ticks)};
  Size size;
  for (const Size& child : children) size = {size.ticks + child.ticks, std::max(size.waits, child.waits)};
  const Count& count = node->count;
  std::int64_t passes = node->passes();
  if (count.kind == Count::Kind::input) {
    const Input& input = design.inputs[count.source];
    passes = count.offset + count.sign * (count.sign > 0 ? input.most : input.least);
  }
  return {size.ticks * static_cast<double>(passes),
          size.waits + (count.kind == Count::Kind::trigger ? 1 : 0)};
}

}  // namespace

Variables::Variables(const Design& design, Budget& budget, const std::vector<const Node*>& played)
    : design_(design),
      box_(declared_ranges(design)),
      defaults_(design.default_binding().inputs),
      lengths_(
          [this, &budget](const Node* node, const std::vector<Polynomial>& children) {
            Polynomial pass;
            for (const Polynomial& child : children) {
              pass += child;
              budget.spend(1 + (child.is_constant() ? 0 : std::ssize(pass.terms())));
            }
            return node->kind == Node::Kind::repeat ? pass * passes(node->count) : pass;
          },
          [](const Node* node) {
            return node->run_time ? std::nullopt : std::optional<Polynomial>(node->ticks);
          }) {
  add_waits(played);
  std::set<Variable> ordered;
  const auto add = [&](Variable variable) {
    if (ordered.insert(variable).second) order_.push_back(variable);
  };
  for (const Node* root : played) {
    for (const Node* loop : run_time_loops(root)) add(passes(loop->count).variables().front());
  }
  for (Variable variable = 0; variable < box_.size(); ++variable) add(variable);
  std::ranges::reverse(order_);
}

// A wait has no end, so a long one stands for it, short enough for the cycle's ticks to be counted.
void Variables::add_waits(const std::vector<const Node*>& played) {
  Fold<Size> size(
      [&](const Node* node, const std::vector<Size>& children) { return size_of(design_, node, children); },
      [&](const Node* node) {
        return node->run_time ? std::nullopt : std::optional(size_of(design_, node, {}));
      });
  for (const Node* root : played) {
    for (const Node* loop : run_time_loops(root)) {
      if (loop->count.kind != Count::Kind::trigger) continue;
      const double countable =
          std::pow(limits::longest_wait_ticks / size(root).ticks, 1.0 / size(root).waits);
      const double wanted = std::ceil(limits::long_wait_seconds / design_.seconds(loop->body()->ticks));
      const auto most = static_cast<std::int64_t>(
          std::max(1.0, std::min(std::max(wanted, limits::long_wait_passes), countable)));
      const auto [entry, is_new] = trigger_loops_.try_emplace(loop->count.origin, box_.size());
      if (is_new) {
        box_.push_back({1, most});
        defaults_.push_back(1);
      }
      box_[entry->second].most = std::min(box_[entry->second].most, most);
    }
  }
}

Binding Variables::binding(const Point& point) const {
  Binding binding = design_.default_binding();
  std::copy_n(point.begin(), binding.inputs.size(), binding.inputs.begin());
  for (const auto& [origin, variable] : trigger_loops_) {
    if (point[variable] > 1) binding.loop_passes[origin] = point[variable];
  }
  return binding;
}

Polynomial Variables::passes(const Count& count) const {
  if (count.kind == Count::Kind::input) return Polynomial::of(count.source) * count.sign + count.offset;
  const auto loop =
      count.kind == Count::Kind::trigger ? trigger_loops_.find(count.origin) : trigger_loops_.end();
  return loop == trigger_loops_.end() ? count.times : Polynomial::of(loop->second);
}

}  // namespace phic::inputs
