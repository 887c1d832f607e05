#include "compiler/capture/loop_finder.hpp"

#include <algorithm>
#include <utility>

namespace phic::capture {

void LoopFinder::push(std::size_t depth, const Node* node) {
  if (depth == stages_.size()) return parts_.push_back(node);
  Stage& stage = stages_[depth];
  std::vector<const Node*>& pending = stage.pending;
  while (stage.passes > 0 && node != pending[stage.next]) end_repeat(depth);
  if (stage.passes > 0) {
    if (++stage.next < pending.size()) return;
    stage.next = 0;
    ++stage.passes;
    return;
  }
  pending.push_back(node);
  const auto last = pending.rbegin();
  const auto furthest =
      last + static_cast<std::ptrdiff_t>(std::min(pending.size() / 2, limits::loop_body_parts)) + 1;
  for (auto earlier = last; (earlier = std::find(earlier + 1, furthest, node)) != furthest;) {
    if (!std::equal(last, earlier, earlier)) continue;
    hand_on(depth, pending.size() - 2 * static_cast<std::size_t>(earlier - last));
    pending.resize(pending.size() / 2);
    stage.passes = 2;
    return;
  }
  if (pending.size() == 4 * limits::loop_body_parts) hand_on(depth, pending.size() / 2);
}

// The pass that was begun may be the start of something else.
void LoopFinder::end_repeat(std::size_t depth) {
  const Stage ended = std::exchange(stages_[depth], {});
  push(depth + 1, graph_.repeat(graph_.sequence(ended.pending), ended.passes));
  for (std::size_t index = 0; index < ended.next; ++index) push(depth, ended.pending[index]);
}

void LoopFinder::hand_on(std::size_t depth, std::size_t count) {
  std::vector<const Node*>& pending = stages_[depth].pending;
  for (std::size_t index = 0; index < count; ++index) push(depth + 1, pending[index]);
  pending.erase(pending.begin(), pending.begin() + static_cast<std::ptrdiff_t>(count));
}

std::vector<const Node*> LoopFinder::finish() {
  for (std::size_t depth = 0; depth < stages_.size(); ++depth) {
    while (stages_[depth].passes > 0) end_repeat(depth);
    hand_on(depth, stages_[depth].pending.size());
  }
  return std::exchange(parts_, {});
}

}  // namespace phic::capture
