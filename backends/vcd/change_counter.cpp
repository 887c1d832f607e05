#include "backends/vcd/change_counter.hpp"

#include <bit>

namespace phic::vcd {

ChangeCounter::Counts ChangeCounter::of(const Node* node, Levels entry) {
  const std::pair key(node, entry.only(node->touched));
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  return known_[key] = count(node, key.second);
}

ChangeCounter::Counts ChangeCounter::count(const Node* node, Levels entry) {
  if (node->kind == Node::Kind::step) {
    const int values = std::popcount(design_.word(entry) ^ design_.word(node->levels_after(entry)));
    return {values > 0 ? 1 : 0, values};
  }
  Counts total;
  const auto add = [&](const Node* part, std::int64_t times) {
    const Counts each = of(part, entry);
    total.timestamps += each.timestamps * times;
    total.values += each.values * times;
    entry = part->levels_after(entry);
  };
  for (const Node* child : node->children) add(child, 1);
  // Every pass after the first starts from the same levels.
  if (node->kind == Node::Kind::repeat) add(node->body(), node->count.times - 1);
  return total;
}

}  // namespace phic::vcd
