#include "compiler/waveform/query.hpp"

#include <algorithm>
#include <bit>
#include <unordered_set>

namespace phic {
inline namespace waveform {
namespace {

// Moves into the child that holds `tick`, and makes `tick` and `levels` those of that child.
const Node* enter_child(const Node* node, Ticks& tick, Levels& levels) {
  if (node->kind == Node::Kind::repeat) {
    if (tick >= node->body()->ticks) levels = node->levels_after(levels);
    tick %= node->body()->ticks;
    return node->body();
  }
  auto child = node->children.begin();
  for (; tick >= (*child)->ticks; ++child) {
    tick -= (*child)->ticks;
    levels = (*child)->levels_after(levels);
  }
  return *child;
}

struct ChangeWalk {
  Ticks from;
  Ticks to;
  const std::function<bool(Ticks, Levels)>& visit;
  PinMask pins;
  Levels levels;

  // False once the walk is over.
  bool play(const Node* node, Ticks start) {
    if (start >= to) return false;
    if (start + node->ticks <= from + 1 || (node->moves(levels) & pins) == 0) {
      levels = node->levels_after(levels);
      return true;
    }
    if (node->kind == Node::Kind::step) {
      levels = node->levels_after(levels);
      return start <= from || visit(start, levels);
    }
    if (node->kind == Node::Kind::repeat) return play_passes(node->body(), node->count.times, start);
    for (const Node* child : node->children) {
      if (!play(child, start)) return false;
      start += child->ticks;
    }
    return true;
  }

  bool play_passes(const Node* body, std::int64_t passes, Ticks start) {
    std::int64_t pass = std::max<Ticks>(from - start, 0) / body->ticks;
    if (pass > 0) levels = body->levels_after(levels);
    for (; pass < passes && (body->moves(levels) & pins) != 0; ++pass) {
      if (!play(body, start + pass * body->ticks)) return false;
    }
    levels = body->levels_after(levels);
    return true;
  }
};

}  // namespace

Levels levels_at(const Node* node, Levels entry, Ticks tick) {
  while (node->kind != Node::Kind::step && tick < node->ticks) node = enter_child(node, tick, entry);
  return node->levels_after(entry);
}

std::vector<std::string> path_at(const Node* node, Ticks tick, PinMask pins) {
  std::vector<std::string> path;
  Levels unused;
  while (node->kind != Node::Kind::step && tick < node->ticks) {
    if (!node->label.empty()) path.push_back(node->label);
    if (node->lanes.empty()) {
      node = enter_child(node, tick, unused);
      continue;
    }
    const auto lane =
        std::ranges::find_if(node->lanes, [&](const Node* each) { return (each->touched & pins) != 0; });
    if (lane == node->lanes.end()) break;
    node = *lane;
  }
  return path;
}

std::optional<Setting> find_setting(const Node* node, PinId pin) {
  const auto sets_pin = [&](const Node* each) { return (each->touched & mask_of(pin)) != 0; };
  if (!sets_pin(node)) return std::nullopt;
  while (node->kind != Node::Kind::step) node = *std::ranges::find_if(node->children, sets_pin);
  return *std::ranges::find(node->settings, pin, &Setting::pin);
}

void for_each_node(const Node* root, const std::function<bool(const Node*)>& visit) {
  std::unordered_set<const Node*> seen;
  for (std::vector<const Node*> pending{root}; !pending.empty();) {
    const Node* node = pending.back();
    pending.pop_back();
    if (seen.insert(node).second && visit(node))
      pending.insert(pending.end(), node->children.rbegin(), node->children.rend());
  }
}

std::vector<const Node*> run_time_loops(const Node* root) {
  std::vector<const Node*> loops;
  for_each_node(root, [&](const Node* node) {
    if (node->count.kind != Count::Kind::fixed) loops.push_back(node);
    return node->run_time;
  });
  return loops;
}

std::vector<PinId> pins_in(PinMask pins) {
  std::vector<PinId> ids;
  for (; pins != 0; pins &= pins - 1) ids.push_back(static_cast<PinId>(std::countr_zero(pins)));
  return ids;
}

void for_each_change(const Node* node, Levels entry, Ticks from, Ticks to,
                     const std::function<bool(Ticks, Levels)>& visit, PinMask pins) {
  if (from < to && visit(from, levels_at(node, entry, from)))
    ChangeWalk{from, to, visit, pins, entry}.play(node, 0);
}

}  // namespace waveform
}  // namespace phic
