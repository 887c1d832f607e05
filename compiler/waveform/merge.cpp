#include "compiler/waveform/merge.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "compiler/limits.hpp"
#include "compiler/waveform/hash.hpp"
#include "dsl/diagnostic.hpp"

namespace phic {
inline namespace waveform {
namespace {

// A node from some tick on. Merging works on these, so that a repeat is still a repeat when it is entered
// part of the way through.
struct Tail {
  const Node* node = nullptr;
  Ticks offset = 0;

  Tail after(Ticks ticks) const { return {node, offset + ticks}; }
  bool is(Node::Kind kind) const { return node->kind == kind; }
  bool quiet() const { return node->touched == 0 || (is(Node::Kind::step) && offset > 0); }
  bool operator==(const Tail&) const = default;
};

struct MergeKey {
  Tail a;
  Tail b;
  Ticks length = 0;

  bool operator==(const MergeKey&) const = default;
  std::size_t hash() const { return hash_with(0, a.node, a.offset, b.node, b.offset, length); }
};

// Merges two lanes without unrolling them. Take one lane that repeats a 4-tick chart 300 times, and another
// that repeats a 6-tick chart 200 times:
//
//   A   |aaaa|aaaa|aaaa|aaaa|aaaa|aaaa| ...
//   B   |bbbbbb |bbbbbb|bbbbbb |bbbbbb| ...
//       |<- 12 ticks ->|
//
// Both start again together every 12 ticks. So merge() works out those 12 ticks, cutting them wherever a step
// of either lane begins, and returns them as a repeat of 100. A lane that is entered in the middle of a pass
// gets a short piece in front, and one that ends early a short piece behind. A sequence is merged child by
// child.
class Merger {
 public:
  explicit Merger(Graph& graph) : graph_(graph) {}

  std::size_t work() const { return work_; }

  const Node* cut(Tail tail, Ticks length) {
    if (length == 0) return graph_.nothing();
    tail = narrow(tail, length);
    if (tail.offset == 0 && length == tail.node->ticks) return tail.node;
    if (tail.quiet()) return graph_.step(length);
    if (tail.is(Node::Kind::step)) return graph_.step(length, tail.node->settings);
    const auto piece = [&](Ticks from, Ticks ticks) { return cut(tail.after(from), ticks); };
    if (tail.is(Node::Kind::sequence)) return by_children(tail, length, piece);
    return by_periods(tail, tail.node->body()->ticks, length, piece);
  }

  const Node* merge(Tail a, Tail b, Ticks length) {
    if (length == 0) return graph_.nothing();
    if (++work_ > limits::merge_steps) refuse();
    const MergeKey key{inside(narrow(a, length), length), inside(narrow(b, length), length), length};
    if (key.a.quiet()) return cut(b, length);
    if (key.b.quiet()) return cut(a, length);
    if (const auto known = merged_.find(key); known != merged_.end()) return known->second;
    return merged_[key] = merge_busy(key.a, key.b, length);
  }

 private:
  [[noreturn]] static void refuse() {
    throw DesignError("too-large", {},
                      "these lanes have no short common pattern, so their merge is too large",
                      "give the lanes' repeats lengths that divide one another");
  }

  const Node* merge_busy(Tail a, Tail b, Ticks length) {
    const auto piece = [&](Ticks from, Ticks ticks) { return merge(a.after(from), b.after(from), ticks); };
    if (a.is(Node::Kind::step) && b.is(Node::Kind::step)) {
      std::vector<Setting> settings = a.node->settings;
      settings.insert(settings.end(), b.node->settings.begin(), b.node->settings.end());
      return graph_.step(length, std::move(settings));
    }
    if (a.is(Node::Kind::step) || b.is(Node::Kind::step)) {
      const Ticks head = to_boundary(a.is(Node::Kind::step) ? b : a);
      return join({piece(0, head), piece(head, length - head)});
    }
    if (a.is(Node::Kind::sequence)) return by_children(a, length, piece);
    if (b.is(Node::Kind::sequence)) return by_children(b, length, piece);

    const Tail slow = a.node->body()->ticks >= b.node->body()->ticks ? a : b;
    const Ticks p = a.node->body()->ticks;
    const Ticks q = b.node->body()->ticks;
    const Ticks reduced = p / std::gcd(p, q);
    if (reduced <= length / q / 2) return by_periods(slow, reduced * q, length, piece);
    return by_children(slow, length, piece);
  }

  // One piece for each child or pass that the window meets.
  const Node* by_children(Tail tail, Ticks length, const auto& piece) {
    std::vector<const Node*> pieces;
    for (Ticks done = 0; done < length;) {
      const Ticks ticks = std::min(to_boundary(tail.after(done)), length - done);
      pieces.push_back(piece(done, ticks));
      done += ticks;
    }
    return join(pieces);
  }

  // The rest of the repeat's current pass, then whole periods as a repeat, then what is left.
  const Node* by_periods(Tail repeat, Ticks period, Ticks length, const auto& piece) {
    const Ticks head = to_boundary(repeat) % repeat.node->body()->ticks;
    const Ticks periods = (length - head) / period;
    const Ticks end = head + periods * period;
    return join({piece(0, head), periods > 0 ? graph_.repeat(piece(head, period), periods) : graph_.nothing(),
                 piece(end, length - end)});
  }

  // Short nameless sequences are opened, so that holds and equal neighbours can meet.
  const Node* join(const std::vector<const Node*>& pieces) {
    constexpr std::size_t few = 8;
    std::vector<const Node*> parts;
    for (const Node* piece : pieces) {
      const bool plain = piece->kind == Node::Kind::sequence && piece->label.empty() && piece->lanes.empty();
      if (plain && piece->children.size() <= few) {
        parts.insert(parts.end(), piece->children.begin(), piece->children.end());
      } else {
        parts.push_back(piece);
      }
    }
    return graph_.sequence(parts);
  }

  // The child or pass that holds the tail's first tick.
  Tail first_child(Tail tail) {
    const Node* node = tail.node;
    if (tail.is(Node::Kind::repeat)) return {node->body(), tail.offset % node->body()->ticks};
    std::vector<Ticks>& starts = starts_[node];
    if (starts.empty()) {
      starts.push_back(0);
      for (const Node* child : node->children) starts.push_back(starts.back() + child->ticks);
    }
    const auto index =
        static_cast<std::size_t>(std::ranges::upper_bound(starts, tail.offset) - starts.begin()) - 1;
    return {node->children[index], tail.offset - starts[index]};
  }

  Ticks to_boundary(Tail tail) {
    const Tail child = first_child(tail);
    return child.node->ticks - child.offset;
  }

  // Descends while one child holds the window, but stops at a node that is the window exactly.
  Tail narrow(Tail tail, Ticks length) {
    while (!tail.is(Node::Kind::step) && length < tail.node->ticks && length <= to_boundary(tail)) {
      tail = first_child(tail);
    }
    if (tail.is(Node::Kind::repeat)) tail.offset %= tail.node->body()->ticks;
    return tail;
  }

  // Past the labels around a narrowed tail.
  Tail inside(Tail tail, Ticks length) {
    while (tail.is(Node::Kind::sequence) && length <= to_boundary(tail)) tail = first_child(tail);
    return tail;
  }

  Graph& graph_;
  std::unordered_map<MergeKey, const Node*, MemberHash> merged_;
  std::unordered_map<const Node*, std::vector<Ticks>> starts_;
  std::size_t work_ = 0;
};

}  // namespace

const Node* merge_lanes(Graph& graph, const std::vector<const Node*>& lanes, std::size_t* work) {
  Ticks length = 0;
  for (const Node* lane : lanes) length = std::max(length, lane->ticks);
  Merger merger(graph);
  const Node* merged = graph.step(length);
  for (const Node* lane : lanes) {
    const Node* padded = graph.sequence({lane, graph.step(length - lane->ticks)});
    merged = merger.merge({merged}, {padded}, length);
  }
  if (work != nullptr) *work += merger.work();
  return merged;
}

const Node* slice(Graph& graph, const Node* node, Ticks from, Ticks to) {
  return Merger(graph).cut({node, from}, to - from);
}

}  // namespace waveform
}  // namespace phic
