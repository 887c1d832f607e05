#include "backends/mcu/rp2040/plan.hpp"

#include <set>

namespace phic::mcu::rp2040 {

PioPlan plan_pio_cycles(const Design& design, Cycles cycles_per_tick) {
  constexpr std::size_t most_cycles = 4096;
  const ScoreStyle style{.cycles_per_tick = cycles_per_tick, .peel = true, .absolute = true};
  const CaseScore startup = score_cases(design, design.startup, {design.idle()}, style).front();
  PioPlan plan{.startup = {0, design.word(design.idle()), design.word(startup.exit.levels), startup.inputs,
                           startup.score}};

  std::set<KnownLevels> entries{startup.exit};
  for (std::vector<KnownLevels> untried{startup.exit}; !untried.empty();) {
    const KnownLevels entry = untried.back();
    untried.pop_back();
    for (std::size_t mode = 0; mode < design.modes.size(); ++mode) {
      for (CaseScore& each : score_cases(design, design.modes[mode].cycle, entry, style)) {
        if (entries.insert(each.exit).second) untried.push_back(each.exit);
        plan.cycles.push_back({mode, design.word(entry.levels), design.word(each.exit.levels), each.inputs,
                               std::move(each.score)});
      }
    }
    if (plan.cycles.size() > most_cycles) throw ScoreTooLarge{};
  }
  return plan;
}

}  // namespace phic::mcu::rp2040
