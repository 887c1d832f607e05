#include "compiler/design/block_plays.hpp"

#include <algorithm>
#include <set>

#include "compiler/waveform/query.hpp"

namespace phic {
inline namespace design {
namespace {

// The start of the first play, but in a repeat's second pass.
std::optional<Ticks> find_play(const Node* node, const Node* block, std::set<const Node*>& searched) {
  if (node == block) return 0;
  if (!searched.insert(node).second) return std::nullopt;
  Ticks start = node->kind == Node::Kind::repeat ? node->body()->ticks : 0;
  for (const Node* part : written_parts(node)) {
    if (const auto found = find_play(part, block, searched)) return start + *found;
    if (node->lanes.empty()) start += part->ticks;
  }
  return std::nullopt;
}

std::optional<Levels> levels_before_play(const Node* node, Levels entry, const Node* block) {
  std::set<const Node*> searched;
  const std::optional<Ticks> start = find_play(node, block, searched);
  if (!start) return std::nullopt;
  return *start == 0 ? entry : levels_at(node, entry, *start - 1);
}

}  // namespace

const std::vector<const Node*>& written_parts(const Node* node) {
  return node->lanes.empty() ? node->children : node->lanes;
}

std::optional<Ticks> offset_in_block(const Node* node, Ticks tick, const Node* block) {
  if (tick < 0 || tick >= node->ticks) return std::nullopt;
  if (node == block) return tick;
  if (node->kind == Node::Kind::repeat) tick %= node->body()->ticks;
  for (const Node* part : written_parts(node)) {
    if (const auto offset = offset_in_block(part, tick, block)) return offset;
    if (node->lanes.empty()) tick -= part->ticks;
  }
  return std::nullopt;
}

// It reads no input, and further passes of a trigger's loop end at the same levels.
Levels levels_after_startup(const Design& design) {
  Graph graph;
  return bind_counts(graph, design.startup, design.default_binding())->levels_after(design.idle());
}

BlockEntry block_entry(const Design& design, const Node* block, const Binding& binding,
                       const Mode* preferred) {
  if (block == design.startup) return {design.idle()};
  const Levels after_startup = levels_after_startup(design);
  if (std::ranges::count(design.modes, block, &Mode::cycle) > 0) return {after_startup};

  std::vector<const Mode*> modes;
  if (preferred != nullptr) modes.push_back(preferred);
  for (const Mode& mode : design.modes) modes.push_back(&mode);
  Graph graph;
  const Node* bound = bind_counts(graph, block, binding);
  for (const Mode* mode : modes) {
    const Node* cycle = bind_counts(graph, mode->cycle, binding);
    if (const auto levels = levels_before_play(cycle, cycle->levels_after(after_startup), bound))
      return {*levels, mode};
  }
  const Node* startup = bind_counts(graph, design.startup, binding);
  return {levels_before_play(startup, design.idle(), bound).value_or(after_startup)};
}

}  // namespace design
}  // namespace phic
