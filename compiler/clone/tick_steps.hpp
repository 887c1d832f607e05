#pragma once

#include <vector>

#include "compiler/waveform/levels.hpp"

namespace phic::clone {

// A waveform written out, with each change of its levels on a tick of the generator's clock.
struct TickSteps {
  struct Change {
    Ticks tick = 0;
    Levels levels;
  };

  std::vector<Change> changes;  // the first is at tick 0
  Ticks end = 0;

  // Of the change that is in force.
  std::size_t index_at(Ticks tick) const;
  Levels levels_at(Ticks tick) const { return changes[index_at(tick)].levels; }
  // Calls `visit(from, to, levels)` for each stretch of a range in which these pins keep their levels.
  void for_each_step(Ticks from, Ticks to, PinMask pins, const auto& visit) const {
    std::size_t index = index_at(from);
    Levels levels = changes[index].levels.only(pins);
    for (++index; index < changes.size() && changes[index].tick < to; ++index) {
      if (changes[index].levels.only(pins) == levels) continue;
      visit(from, changes[index].tick, levels);
      from = changes[index].tick;
      levels = changes[index].levels.only(pins);
    }
    visit(from, to, levels);
  }
  // From `tick` on and up to `limit`, for how long these pins do what they do `shift` ticks later. With a
  // `limit` before `tick`, it looks back.
  Ticks matching(Ticks tick, Ticks shift, Ticks limit, PinMask pins) const;
};

}  // namespace phic::clone
