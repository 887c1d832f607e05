#include "compiler/waveform/graph.hpp"

#include <algorithm>
#include <unordered_set>

#include "compiler/waveform/hash.hpp"
#include "dsl/diagnostic.hpp"

namespace phic {
inline namespace waveform {
namespace {

[[noreturn]] void refuse_length() {
  throw DesignError("too-large", {}, "this lasts longer than the 2^63 ticks that phic can count");
}

Ticks add_ticks(Ticks a, Ticks b) {
  if (__builtin_add_overflow(a, b, &a)) refuse_length();
  return a;
}

Ticks multiply_ticks(Ticks a, std::int64_t b) {
  if (__builtin_mul_overflow(a, b, &a)) refuse_length();
  return a;
}

bool is_hold(const Node* node) { return node->kind == Node::Kind::step && node->settings.empty(); }
bool is_nothing(const Node* node) { return node->ticks == 0 && !node->run_time; }

void summarise(Node& node) {
  for (const Setting& setting : node.settings) {
    node.touched |= mask_of(setting.pin);
    node.exit.set(setting.pin, setting.level);
  }
  for (const Node* child : node.children) {
    node.ticks = add_ticks(node.ticks, child->ticks);
    node.run_time |= child->run_time;
    node.varied |= child->varied | (node.touched & child->touched & node.exit.differences(child->exit));
    node.exit = child->levels_after(node.exit);
    node.touched |= child->touched;
  }
  if (node.kind == Node::Kind::repeat) {
    node.ticks = multiply_ticks(node.ticks, node.count.times);
    node.run_time |= node.count.kind != Count::Kind::fixed;
  }
}

}  // namespace

struct Graph::Store {
  struct NodeHash {
    std::size_t operator()(const Node& node) const {
      std::size_t hash = hash_with(0, node.kind, node.ticks, node.label, node.count.origin.begin);
      for (const Setting& each : node.settings)
        hash = hash_with(hash, each.pin, each.level, each.origin.begin);
      for (const Node* child : node.children) hash = hash_with(hash, child);
      for (const Node* lane : node.lanes) hash = hash_with(hash, lane);
      return hash;
    }
  };

  struct NodeEqual {
    bool operator()(const Node& a, const Node& b) const {
      return a.kind == b.kind && a.ticks == b.ticks && a.settings == b.settings && a.children == b.children &&
             a.count == b.count && a.label == b.label && a.lanes == b.lanes;
    }
  };

  std::unordered_set<Node, NodeHash, NodeEqual> nodes;
};

Graph::Graph() : store_(std::make_shared<Store>()) {}

std::size_t Graph::size() const { return store_->nodes.size(); }

const Node* Graph::intern(Node node) {
  summarise(node);
  return &*store_->nodes.insert(std::move(node)).first;
}

const Node* Graph::nothing() { return intern({}); }

const Node* Graph::step(Ticks ticks, std::vector<Setting> settings) {
  if (ticks == 0) return nothing();
  std::ranges::sort(settings);
  return intern({.kind = Node::Kind::step, .settings = std::move(settings), .ticks = ticks});
}

const Node* Graph::sequence(const std::vector<const Node*>& parts) {
  std::vector<const Node*> children;
  for (std::size_t first = 0, last = 0; first < parts.size(); first = last) {
    while (last < parts.size() && parts[last] == parts[first]) ++last;
    const Node* part = repeat(parts[first], static_cast<std::int64_t>(last - first));
    if (is_nothing(part)) continue;
    if (is_hold(part) && !children.empty() && children.back()->kind == Node::Kind::step) {
      children.back() = step(add_ticks(children.back()->ticks, part->ticks), children.back()->settings);
    } else {
      children.push_back(part);
    }
  }
  return children.size() == 1 ? children.front() : intern({.children = std::move(children)});
}

const Node* Graph::repeat(const Node* body, std::int64_t times) {
  if (times == 1) return body;
  if (times == 0 || is_nothing(body)) return nothing();
  if (is_hold(body)) return step(multiply_ticks(body->ticks, times));
  if (body->kind == Node::Kind::repeat && body->count.kind == Count::Kind::fixed) {
    return repeat(body->body(), multiply_ticks(body->count.times, times));
  }
  return intern({.kind = Node::Kind::repeat, .children = {body}, .count = {.times = times}});
}

const Node* Graph::repeat(const Node* body, const Count& count) {
  if (count.kind == Count::Kind::fixed) return repeat(body, count.times);
  if (is_nothing(body)) return nothing();
  return intern({.kind = Node::Kind::repeat, .children = {body}, .count = count});
}

const Node* Graph::labelled(std::string label, const Node* body, std::vector<const Node*> lanes) {
  if (is_nothing(body)) return nothing();
  return intern({.children = {body}, .label = std::move(label), .lanes = std::move(lanes)});
}

}  // namespace waveform
}  // namespace phic
