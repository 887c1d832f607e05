#include <algorithm>
#include <cmath>

#include "compiler/checks/electrical.hpp"
#include "compiler/limits.hpp"
#include "compiler/sizing/sizing.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::sizing {
namespace {

// The rule that these pins break by being too slow with this resistance; empty if none.
std::string broken_by(const Design& design, const std::vector<const Mode*>& modes, PinMask pins,
                      bool with_coupling, double ohms) {
  std::map<PinId, double> resistances;
  for (const PinId pin : pins_in(pins)) resistances[pin] = ohms;
  const checks::Findings findings =
      checks::check_electrical(load::PinModel(design, design.tick.to_double(), resistances), modes, pins);
  for (const Diagnostic& found : findings.diagnostics) {
    const bool on_pins = std::ranges::any_of(found.pins, [&](const std::string& name) {
      const std::optional<PinId> pin = design.find_pin(name);
      return pin && (pins & mask_of(*pin)) != 0;
    });
    const bool too_fast = found.rule == rules::edge_time && found.measured < found.limit;
    const bool counts = found.rule.traits().needs_fast_edges ||
                        (found.rule == rules::coupling && with_coupling) ||
                        (found.rule == rules::unverified && found.severity == Severity::warning);
    if (on_pins && counts && !too_fast) return found.rule.name();
  }
  return {};
}

}  // namespace

ResistanceLimit largest_resistance(const Design& design, const std::vector<const Mode*>& modes, PinMask pins,
                                   bool with_coupling) {
  constexpr double precision = 1.004;
  const auto broken = [&](double ohms) { return broken_by(design, modes, pins, with_coupling, ohms); };

  ResistanceLimit limit{.limited_by = broken(limits::least_series_ohms)};
  if (!limit.limited_by.empty()) return limit;
  double good = limits::least_series_ohms;
  double bad = 4;
  for (; (limit.limited_by = broken(bad)).empty(); bad *= 3) {
    good = bad;
    if (bad > limits::most_series_ohms) return {limits::most_series_ohms};
  }
  while (bad / good > precision) {
    const double middle = std::sqrt(good * bad);
    std::string rule = broken(middle);
    (rule.empty() ? good : bad) = middle;
    if (!rule.empty()) limit.limited_by = std::move(rule);
  }
  // Rounded down to three figures, so that the figure shown does pass.
  const double digit = std::pow(10, std::floor(std::log10(good)) - 2);
  limit.ohms = std::floor(good / digit) * digit;
  return limit;
}

}  // namespace phic::sizing
