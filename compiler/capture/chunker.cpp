#include "compiler/capture/chunker.hpp"

#include <algorithm>

#include "compiler/limits.hpp"
#include "compiler/waveform/hash.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::capture {
namespace {

constexpr std::size_t shortest_chunk = 3;
constexpr unsigned rolling_shift = 16;  // so a part counts for four more
constexpr std::array<std::size_t, 3> boundary_below{SIZE_MAX / 3, SIZE_MAX / 12,
                                                    SIZE_MAX / 8};  // at each depth
constexpr std::size_t bytes_in_node = sizeof(Node) + 150;

}  // namespace

void Chunker::add(Levels before, Levels levels, Ticks ticks) {
  const PinMask changed = before.differences(levels);
  const std::size_t hash = hash_with(0, levels.ones ^ levels.twos << 1U, changed, ticks);
  Step& step = recent_steps_[hash % limits::chunk_cache_slots];
  const Node* known = step.part.node;
  if (known == nullptr || known->ticks != ticks || step.levels != levels || step.changed != changed) {
    step = {levels, changed, {step_node(levels, changed, ticks), hash}};
  }
  push(0, step.part);
  if (++steps_ % limits::states_per_memory_check == 0) limit_memory();
}

const Node* Chunker::step_node(Levels levels, PinMask changed, Ticks ticks) {
  std::vector<Setting> settings;
  for (const PinId pin : pins_in(changed)) settings.push_back({pin, levels[pin], design_.pins[pin].span});
  return graph_.step(ticks, std::move(settings));
}

inline void Chunker::push(std::size_t depth, const Part& part) {
  OpenChunk& open = open_chunks_[depth];
  open.parts.push_back(part.node);
  open.hash = open.hash * 31 + part.hash;
  open.rolling = (open.rolling << rolling_shift) + part.hash;
  const bool cut = open.parts.size() >= shortest_chunk && open.rolling < boundary_below[depth];
  if (cut || open.parts.size() == limits::chunk_parts) close(depth);
}

void Chunker::close(std::size_t depth) {
  OpenChunk& open = open_chunks_[depth];
  if (open.parts.empty()) return;
  const std::size_t nodes = graph_.size();
  const std::size_t hash = hash_with(0, open.hash);
  Chunk& recent = recent_chunks_[hash % limits::chunk_cache_slots];
  if (recent.parts != open.parts) {
    recent.parts = open.parts;
    recent.node = graph_.sequence(open.parts);
  }
  const Part chunk{recent.node, hash};
  const bool is_new = graph_.size() > nodes;
  if (is_new) graph_bytes_ += 2 * open.parts.size() * sizeof(void*);
  if (depth + 1 < open_chunks_.size()) {
    push(depth + 1, chunk);
  } else if (is_new) {
    // With jitter it may never come again, and remembering it would crowd out the small ones.
    for (const Node* part : open.parts) check_.play(part);
  } else {
    check_.play(chunk.node);
  }
  open.parts.clear();
  open.hash = 0;
}

void Chunker::flush() {
  for (std::size_t depth = 0; depth < open_chunks_.size(); ++depth) close(depth);
}

void Chunker::limit_memory() {
  if (graph_.size() * bytes_in_node + graph_bytes_ + check_.footprint() < limits::capture_bytes) return;
  flush();
  check_.forget();
  graph_ = {};
  graph_bytes_ = 0;
  std::ranges::fill(recent_steps_, Step{});
  std::ranges::fill(recent_chunks_, Chunk{});
}

}  // namespace phic::capture
