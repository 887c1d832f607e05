#include "compiler/clone/cycle.hpp"

#include <algorithm>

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
  std::size_t best = 0;
  for (std::size_t shift = 1, left = 0, right = 0; shift < count; ++shift) {
    std::size_t match = shift < right ? std::min<std::size_t>(right - shift, matches[shift - left]) : 0;
    while (shift + match < count && are_equal(match, shift + match)) ++match;
    matches[shift] = static_cast<std::uint32_t>(match);
    if (shift + match > right) {
      left = shift;
      right = shift + match;
    }
    if (2 * (match + 1) >= shift && count - shift - match <= shift && match > matches[best]) best = shift;
  }
  if (best == 0) return std::nullopt;

  const Ticks last = changes.back().tick;
  const Ticks length = last - changes[changes.size() - 1 - best].tick;
  // A generator that stops has no cycle to the end.
  if (steps.matching(last, -length, steps.end - 1, ~PinMask{0}) < steps.end - 1 - last) return std::nullopt;
  return Cycle{last - length - steps.matching(last - length, length, 0, ~PinMask{0}), length};
}

}  // namespace phic::clone
