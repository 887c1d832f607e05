#include "compiler/clone/tick_steps.hpp"

#include <algorithm>

namespace phic::clone {

std::size_t TickSteps::index_at(Ticks tick) const {
  return static_cast<std::size_t>(std::ranges::upper_bound(changes, tick, {}, &Change::tick) -
                                  changes.begin()) -
         1;
}

Ticks TickSteps::matching(Ticks tick, Ticks shift, Ticks limit, PinMask pins) const {
  const bool looks_back = limit < tick;
  const Ticks most = std::abs(limit - tick);
  if (most == 0) return 0;
  std::size_t own = index_at(looks_back ? tick - 1 : tick);
  std::size_t other = index_at((looks_back ? tick - 1 : tick) + shift);
  // How far from `start` a step ends, in the direction of the search.
  const auto reach = [&](std::size_t index, Ticks start) {
    if (looks_back) return start - changes[index].tick;
    return (index + 1 < changes.size() ? changes[index + 1].tick : end) - start;
  };
  Ticks matched = 0;
  while (matched < most && (changes[own].levels.differences(changes[other].levels) & pins) == 0) {
    const Ticks own_reach = reach(own, tick);
    const Ticks other_reach = reach(other, tick + shift);
    matched = std::min(own_reach, other_reach);
    if (own_reach == matched) own = looks_back ? own - 1 : own + 1;
    if (other_reach == matched) other = looks_back ? other - 1 : other + 1;
  }
  return std::min(matched, most);
}

}  // namespace phic::clone
