#include "compiler/charge/rests.hpp"

#include <algorithm>

namespace phic::charge {
namespace {

constexpr Ticks endless_rest = Ticks{1} << 61;

Ticks rest_sum(Ticks a, Ticks b) { return std::min(a + b, endless_rest); }

Ticks rest_product(Ticks each, std::int64_t times) {
  return times > 0 && each > endless_rest / times ? endless_rest : each * times;
}

Rests::Summary followed_by(const Rests::Summary& first, const Rests::Summary& second) {
  Rests::Summary both{rest_sum(first.edges, second.edges), first.head, second.continued(first.tail),
                      std::max(first.inner, second.inner), second.exit};
  if (first.edges == 0) both.head = rest_sum(first.head, second.head);
  if (first.edges > 0 && second.edges > 0)
    both.inner = std::max(both.inner, rest_sum(first.tail, second.head));
  return both;
}

}  // namespace

Ticks Rests::Summary::continued(Ticks rest) const { return edges == 0 ? rest_sum(rest, head) : tail; }

Rests::Rests(const Design& design, const SensorGraph& graph, const Node* played, Levels entry)
    : design_(design), clocks_(graph.lit), frame_edges_(endless_rest) {
  for (const SensorGraph::Section& section : graph.sections) {
    if (!section.store) frame_edges_ = std::min(frame_edges_, section.cells * section.phases());
  }
  of(played, entry);
  is_measuring_ = false;
}

const Rests::Summary& Rests::of(const Node* node, Levels entry) {
  entry = entry.only(clocks_);
  if (const auto known = known_.find({node, entry}); known != known_.end()) return known->second;
  Summary summary{.exit = entry};
  if (node->kind == Node::Kind::step || (!node->run_time && (node->moves(entry) & clocks_) == 0)) {
    summary.exit = node->levels_after(entry).only(clocks_);
    summary.edges = summary.exit == entry ? 0 : 1;
    summary.tail = std::min(node->ticks, endless_rest);
    summary.head = summary.edges == 0 ? summary.tail : 0;
  } else if (node->kind == Node::Kind::repeat) {
    summary = of_repeat(node, entry);
  } else {
    for (const Node* child : node->children) summary = followed_by(summary, of(child, summary.exit));
  }
  return known_[{node, entry}] = summary;
}

// A loop whose body moves the clocks is taken to play, whatever its count.
Rests::Summary Rests::of_repeat(const Node* node, Levels entry) {
  const Count& count = node->count;
  const Summary first = of(node->body(), entry);
  Summary later = of(node->body(), first.exit);
  std::int64_t passes = count.kind == Count::Kind::fixed ? count.times : 2;
  if (count.kind == Count::Kind::input) {
    const Input& input = design_.inputs[count.source];
    passes = count.offset + (count.sign > 0 ? input.most : -input.least);
  }
  if (later.edges == 0) {
    later.head =
        count.kind == Count::Kind::trigger ? wait : rest_product(later.head, std::max<Ticks>(passes - 1, 0));
    later.tail = later.head;
    return followed_by(first, later);
  }
  if (passes < 2) return first;
  Summary whole = followed_by(first, later);
  if (is_measuring_ && later.edges < frame_edges_) {
    const Ticks line = whole.inner % wait;
    shortest_line_ = longest_line_ == 0 ? line : std::min(shortest_line_, line);
    longest_line_ = std::max(longest_line_, line);
  }
  whole.edges = rest_sum(first.edges, rest_product(later.edges, passes - 1));
  return whole;
}

Ticks Rests::exposure_ending_in(const Node* node, Levels entry, Ticks rest) {
  const Summary& next = of(node, entry);
  const Ticks length = rest_sum(rest, next.head);
  return next.edges > 0 && length > shortest_line_ ? length : 0;
}

bool Rests::is_within_readout(const Node* node, Levels entry) {
  const std::int64_t edges = of(node->body(), of(node->body(), entry).exit).edges;
  return edges > 0 && edges < frame_edges_ && of(node, entry).edges > edges;
}

}  // namespace phic::charge
