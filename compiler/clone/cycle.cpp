#include "compiler/clone/cycle.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace phic::clone {

// The Z algorithm, from the end backwards. The first step and the last are cut off, and so left out.
std::optional<Cycle> find_cycle(const TickSteps& steps) {
  const std::vector<TickSteps::Change>& changes = steps.changes;
  if (changes.size() < 4) return std::nullopt;
  const std::size_t count = changes.size() - 2;
  const auto are_equal = [&](std::size_t first, std::size_t second) {
    const std::size_t a = count - first;
    const std::size_t b = count - second;
    return changes[a].levels == changes[b].levels &&
           changes[a + 1].tick - changes[a].tick == changes[b + 1].tick - changes[b].tick;
  };
  std::vector<std::uint32_t> matches(count);
  // The steps at the end in which every pin that ever moves does so.
  std::size_t lively = 0;
  PinMask moved = 0;
  for (std::size_t back = 0; back <= count; ++back) {
    const PinMask before = std::exchange(
        moved, moved | changes[count + 1 - back].levels.differences(changes[count - back].levels));
    if (moved != before) lively = back;
  }
  // Of those that are seen twice, and of those that are seen one and a half times.
  std::array<std::size_t, 2> bests{};
  const auto reach = [&](std::size_t shift) { return shift + matches[shift]; };
  for (std::size_t shift = 1, left = 0, right = 0; shift < count; ++shift) {
    std::size_t match = shift < right ? std::min<std::size_t>(right - shift, matches[shift - left]) : 0;
    while (shift + match < count && are_equal(match, shift + match)) ++match;
    matches[shift] = static_cast<std::uint32_t>(match);
    if (shift + match > right) {
      left = shift;
      right = shift + match;
    }
    const bool is_whole = reach(shift) > lively || count - reach(shift) <= shift / 4;
    std::size_t& best = bests.at(match + 2 >= shift ? 0 : 1);
    if (is_whole && 2 * (match + 1) >= shift && reach(shift) > reach(best)) best = shift;
  }
  const std::size_t best = 5 * reach(bests[0]) >= 2 * reach(bests[1]) ? bests[0] : bests[1];
  if (best == 0) return std::nullopt;

  const Ticks last = changes.back().tick;
  const Ticks length = last - changes[changes.size() - 1 - best].tick;
  // A generator that stops has no cycle to the end.
  if (steps.matching(last, -length, steps.end - 1, ~PinMask{0}) < steps.end - 1 - last) return std::nullopt;
  return Cycle{last - length - steps.matching(last - length, length, 0, ~PinMask{0}), length};
}

}  // namespace phic::clone
