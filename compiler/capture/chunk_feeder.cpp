#include "compiler/capture/chunk_feeder.hpp"

#include <algorithm>

#include "compiler/limits.hpp"
#include "compiler/waveform/hash.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::capture {
namespace {

constexpr std::size_t shortest_chunk = 3;
constexpr unsigned rolling_shift = 16;                   // so a part counts for four more
constexpr std::array<std::size_t, 2> cut_one_in{3, 12};  // for each tier
constexpr std::size_t bytes_in_node = sizeof(Node) + 150;

}  // namespace

void ChunkFeeder::add(Levels before, Levels levels, Ticks ticks) {
  const PinMask changed = before.differences(levels);
  const std::size_t hash = hash_with(0, levels.ones ^ levels.twos << 1U, changed, ticks);
  Step& step = recent_steps_[hash % limits::chunk_cache_slots];
  const Node* known = step.piece.node;
  if (known == nullptr || known->ticks != ticks || step.levels != levels || step.changed != changed) {
    step = {levels, changed, {step_node(levels, changed, ticks), hash}};
  }
  push(0, step.piece);
  if (++steps_ % limits::states_per_memory_check == 0) limit_memory();
}

const Node* ChunkFeeder::step_node(Levels levels, PinMask changed, Ticks ticks) {
  std::vector<Setting> settings;
  for (const PinId pin : pins_in(changed)) settings.push_back({pin, levels[pin], design_.pins[pin].span});
  return graph_.step(ticks, std::move(settings));
}

void ChunkFeeder::push(std::size_t tier, const Piece& piece) {
  Tier& open = tiers_[tier];
  open.parts.push_back(piece.node);
  open.hash = open.hash * 31 + piece.hash;
  open.rolling = (open.rolling << rolling_shift) + piece.hash;
  const bool cut = open.parts.size() >= shortest_chunk && open.rolling < SIZE_MAX / cut_one_in[tier];
  if (cut || open.parts.size() == limits::chunk_parts) close(tier);
}

void ChunkFeeder::close(std::size_t tier) {
  Tier& open = tiers_[tier];
  if (open.parts.empty()) return;
  const std::size_t nodes = graph_.size();
  const std::size_t hash = hash_with(0, open.hash);
  Chunk& recent = recent_chunks_[hash % limits::chunk_cache_slots];
  if (recent.parts != open.parts) {
    recent.parts = open.parts;
    recent.node = graph_.sequence(open.parts);
  }
  const Piece chunk{recent.node, hash};
  const bool is_new = graph_.size() > nodes;
  if (is_new) graph_bytes_ += 2 * open.parts.size() * sizeof(void*);
  if (tier + 1 < tiers_.size()) {
    push(tier + 1, chunk);
  } else if (is_new) {
    // With jitter it may never come again, and remembering it would crowd out the small ones.
    for (const Node* part : open.parts) check_.play(part);
  } else {
    check_.play(chunk.node);
  }
  open.parts.clear();
  open.hash = 0;
}

void ChunkFeeder::flush() {
  for (std::size_t tier = 0; tier < tiers_.size(); ++tier) close(tier);
}

void ChunkFeeder::limit_memory() {
  if (graph_.size() * bytes_in_node + graph_bytes_ + check_.footprint() < limits::capture_bytes) return;
  flush();
  check_.forget();
  graph_ = {};
  graph_bytes_ = 0;
  std::ranges::fill(recent_steps_, Step{});
  std::ranges::fill(recent_chunks_, Chunk{});
}

}  // namespace phic::capture
