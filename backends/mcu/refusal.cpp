#include "backends/mcu/refusal.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::mcu {
namespace {

std::string ticks_that_cover(const CpuClock& clock, Cycles cycles) {
  return count_of((cycles + clock.cycles_per_tick - 1) / clock.cycles_per_tick, "tick");
}

Diagnostic crowding_diagnostic(const CpuClock& clock, const Crowding& crowding) {
  const auto hertz = static_cast<double>(clock.hertz);
  return {.rule = "target",
          .measured = static_cast<double>(crowding.has) / hertz,
          .limit = static_cast<double>(crowding.needs) / hertz,
          .unit = "s"};
}

}  // namespace

NamedEdge name_edge(const Design& design, const Beat& beat, Word lines) {
  for (const Setting& setting : beat.step->settings) {
    for (const Line& line : design.lines) {
      if (line.pin != setting.pin || ((beat.changes & lines) >> line.bit & 1) == 0) continue;
      const Pin& pin = design.pins[setting.pin];
      return {fmt::format("{} going to {}", pin.name, pin.levels[setting.level].name), setting.origin};
    }
  }
  throw std::logic_error("a beat has no edge to name");
}

DesignError edges_too_close(const Design& design, const CpuClock& clock, const Beat& first,
                            const Beat& second, const Crowding& crowding) {
  const NamedEdge earlier = name_edge(design, first);
  const NamedEdge later = name_edge(design, second);
  Diagnostic found = crowding_diagnostic(clock, crowding);
  found.message = fmt::format("{} and {} are {} apart, but the {} needs {}{}", earlier.text, later.text,
                              clock.describe(crowding.has), crowding.chip, crowding.needs, crowding.reason);
  found.span = later.span;
  found.label = later.text;
  found.related = {{earlier.span, "after " + earlier.text}};
  found.help = fmt::format("put them {} apart", ticks_that_cover(clock, crowding.needs));
  return DesignError(std::move(found));
}

DesignError stretch_too_short(std::string_view what, Span span, const CpuClock& clock,
                              const Crowding& crowding) {
  Diagnostic found = crowding_diagnostic(clock, crowding);
  found.message = fmt::format("{} lasts {}, but the {} needs {}{}", what, clock.describe(crowding.has),
                              crowding.chip, crowding.needs, crowding.reason);
  found.span = span;
  found.help = fmt::format("make it {} or longer", ticks_that_cover(clock, crowding.needs));
  return DesignError(std::move(found));
}

DesignError with_clock_that_fits(Diagnostic refusal, CpuClock clock,
                                 const std::function<void(const CpuClock&)>& build) {
  constexpr int most_tries = 16;
  for (int tries = 0; tries < most_tries; ++tries) {
    clock.cycles_per_tick += std::max(clock.cycles_per_tick / 4, Cycles{1});
    try {
      build(clock);
    } catch (const DesignError&) {
      continue;
    } catch (const ScoreTooLarge&) {
      break;
    }
    refusal.help += fmt::format("; or keep every count of ticks, and write `clock {} / {};`",
                                exact_hertz(clock.hertz), clock.cycles_per_tick);
    break;
  }
  return DesignError(std::move(refusal));
}

}  // namespace phic::mcu
