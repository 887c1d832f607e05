#include "backends/mcu/refusal.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::mcu {
namespace {

std::string ticks_that_cover(const CpuClock& clock, Cycles cycles) {
  return count_of((cycles + clock.cycles_per_tick - 1) / clock.cycles_per_tick, "tick");
}

Diagnostic shortfall_diagnostic(const CpuClock& clock, const Shortfall& shortfall) {
  const auto hertz = static_cast<double>(clock.hertz);
  return {.rule = "target",
          .measured = static_cast<double>(shortfall.has) / hertz,
          .limit = static_cast<double>(shortfall.needs) / hertz,
          .unit = "s"};
}

}  // namespace

NamedEdge name_edge(const Design& design, const program::TimedState& state, Word lines) {
  for (const Setting& setting : state.step->settings) {
    for (const Line& line : design.lines) {
      if (line.pin != setting.pin || ((state.changes & lines) >> line.bit & 1) == 0) continue;
      const Pin& pin = design.pins[setting.pin];
      return {fmt::format("{} going to {}", pin.name, pin.levels[setting.level].name), setting.origin};
    }
  }
  throw std::logic_error("a state has no edge to name");
}

DesignError edges_too_close(const Design& design, const CpuClock& clock, const program::TimedState& first,
                            const program::TimedState& second, const Shortfall& shortfall) {
  const NamedEdge earlier = name_edge(design, first);
  const NamedEdge later = name_edge(design, second);
  Diagnostic found = shortfall_diagnostic(clock, shortfall);
  found.message =
      fmt::format("{} and {} are {} apart, but the {} needs {}{}", earlier.text, later.text,
                  clock.describe(shortfall.has), shortfall.chip, shortfall.needs, shortfall.reason);
  found.span = later.span;
  found.label = later.text;
  found.related = {{earlier.span, "after " + earlier.text}};
  found.help = fmt::format("put them {} apart", ticks_that_cover(clock, shortfall.needs));
  return DesignError(std::move(found));
}

DesignError interval_too_short(std::string_view what, Span span, const CpuClock& clock,
                               const Shortfall& shortfall) {
  Diagnostic found = shortfall_diagnostic(clock, shortfall);
  found.message = fmt::format("{} lasts {}, but the {} needs {}{}", what, clock.describe(shortfall.has),
                              shortfall.chip, shortfall.needs, shortfall.reason);
  found.span = span;
  found.help = fmt::format("make it {} or longer", ticks_that_cover(clock, shortfall.needs));
  return DesignError(std::move(found));
}

DesignError with_clock_that_fits(Diagnostic refusal, CpuClock clock,
                                 const std::function<void(const CpuClock&)>& build) {
  for (int tries = 0; tries < limits::slower_clock_tries; ++tries) {
    clock.cycles_per_tick += std::max(clock.cycles_per_tick / 4, Cycles{1});
    try {
      build(clock);
    } catch (const DesignError&) {
      continue;
    } catch (const program::ScheduleTooLarge&) {
      break;
    }
    refusal.help += fmt::format("; or keep every count of ticks, and write `clock {} / {};`",
                                exact_hertz(clock.hertz), clock.cycles_per_tick);
    break;
  }
  return DesignError(std::move(refusal));
}

}  // namespace phic::mcu
