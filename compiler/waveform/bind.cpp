#include "compiler/waveform/bind.hpp"

#include <algorithm>
#include <unordered_map>

namespace phic {
inline namespace waveform {
namespace {

struct Binder {
  Graph& graph;
  const Binding& binding;
  std::unordered_map<const Node*, const Node*> bound;

  const Node* bind(const Node* node) {
    if (!node->run_time) return node;
    if (const auto known = bound.find(node); known != bound.end()) return known->second;
    std::vector<const Node*> children;
    children.reserve(node->children.size());
    for (const Node* child : node->children) children.push_back(bind(child));
    const Node* result = graph.sequence(children);
    if (node->kind == Node::Kind::repeat)
      result = graph.repeat(result, binding.times(node->count, result->ticks));
    if (!node->label.empty()) result = graph.labelled(node->label, result);
    return bound[node] = result;
  }
};

}  // namespace

std::int64_t Binding::times(const Count& count, Ticks body) const {
  if (count.kind == Count::Kind::input) return count.offset + count.sign * inputs.at(count.source);
  if (count.kind == Count::Kind::fixed) return count.times;
  if (const auto own = loop_passes.find(count.origin); own != loop_passes.end()) return own->second;
  const Ticks wait = waits.empty() || body == 0 ? 0 : waits.at(count.source);
  return std::max(passes.at(count.source), wait > 0 ? (wait - 1) / body + 1 : 0);
}

bool Binding::is_waiting() const {
  return !loop_passes.empty() || std::ranges::any_of(passes, [](std::int64_t each) { return each > 1; }) ||
         std::ranges::any_of(waits, [](Ticks each) { return each > 0; });
}

const Node* bind_counts(Graph& graph, const Node* node, const Binding& binding) {
  return Binder{graph, binding}.bind(node);
}

}  // namespace waveform
}  // namespace phic
