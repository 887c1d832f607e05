#include "compiler/charge/charge.hpp"

#include <algorithm>
#include <deque>

#include <fmt/core.h>

#include "compiler/charge/mode_check.hpp"
#include "compiler/limits.hpp"

namespace phic::charge {
namespace {

void watch_rails(SensorGraph& graph, const std::vector<checks::OffRange>& off_range) {
  for (const checks::OffRange& state : off_range) {
    PinCondition& condition = graph.off_range.emplace_back();
    for (const auto& [rail, level] : state.levels) {
      condition.pins |= mask_of(rail);
      condition.levels.set(rail, level);
    }
    graph.all |= condition.pins;
  }
}

// A mode may follow any other, so each is run from every state of the pins that any can leave.
void check_modes(const Design& design, SensorGraph graph, const std::vector<const Mode*>& judged,
                 ChargeFindings& findings) {
  const std::vector<checks::OffRange> off_range = checks::levels_off_range(design);
  watch_rails(graph, off_range);
  for (PinCondition& each : graph.off_range) {
    if (design.recording && (each.pins & ~design.recording->known) != 0) each.pins = 0;
  }
  const PinDelays delays(design, graph, design.tick.to_double());
  std::deque<ModeCheck> checks;
  std::vector<const Mode*> modes = judged;
  PinMask unset = 0;
  for (const Mode* mode : judged)
    unset |= checks.emplace_back(design, delays, off_range, *mode, true, findings).unset_pins();
  for (const Mode& mode : design.modes) {
    if (unset == 0 || std::ranges::count(judged, &mode) > 0) continue;
    checks.emplace_back(design, delays, off_range, mode, false, findings);
    modes.push_back(&mode);
  }

  std::vector<ModeEntry> entries{{.levels = design.startup->levels_after(design.idle())}};
  std::set<Levels> known{entries.front().levels.only(unset)};
  for (std::size_t next = 0; next < std::min(entries.size(), limits::mode_entries); ++next) {
    for (std::size_t index = 0; index < checks.size(); ++index) {
      checks[index].run(entries[next]);
      for (const Levels exit : checks[index].exits()) {
        if (known.insert(exit.only(unset)).second) entries.push_back({modes[index], exit});
      }
    }
  }
  if (entries.size() <= limits::mode_entries) return;
  findings.diagnostics.push_back({.rule = "unverified",
                                  .severity = Severity::warning,
                                  .message = "the charge is not followed across every change of mode: the "
                                             "modes leave the pins in too many states",
                                  .span = entries.back().after->span,
                                  .help = "let each mode set every clock, or leave each at its idle level"});
}

}  // namespace

ChargeFindings check_charge(const Design& design, const std::vector<const Mode*>& modes) {
  ChargeFindings findings;
  std::vector<const Mode*> judged;
  for (const Mode* mode : modes) {
    if (!mode->claim.picture) continue;
    if (!design.sensor || !design.sensor->structure) {
      if (!design.sensor && design.samples.empty()) continue;
      add_charge_finding(
          design, findings.diagnostics,
          {.rule = "unverified",
           .severity = Severity::note,
           .message = design.sensor
                          ? fmt::format("the charge is not followed: the file of the {} gives no `structure`",
                                        design.sensor->name)
                          : "the samples are not checked: the design names no sensor",
           .span = design.sensor ? design.sensor_span : design.samples.front().span});
    } else if (const std::optional<Diagnostic> fault = claim_fault(mode->claim, *design.sensor)) {
      add_charge_finding(design, findings.diagnostics, *fault);
    } else {
      judged.push_back(mode);
    }
  }
  // An undriven pin is an error already.
  const std::optional<SensorGraph> graph = judged.empty() ? std::nullopt : find_sensor_graph(design);
  if (!graph) return findings;
  try {
    check_modes(design, *graph, judged, findings);
  } catch (const DesignError& error) {
    findings.diagnostics.push_back({.rule = "unverified",
                                    .severity = Severity::note,
                                    .message = std::string("the charge is not followed: ") + error.what(),
                                    .span = design.sensor_span});
  }
  return findings;
}

Claim likely_claim(const Design& design, const SensorGraph& graph) {
  constexpr std::int64_t largest_bin = 16;
  Mode mode = design.modes.front();
  const PinDelays delays(design, graph, design.tick.to_double());
  Budget budget(limits::charge_steps);
  try {
    // Bins of rows, bins of columns and a window: at most one of each.
    for (Claim& claim = mode.claim;;) {
      const Verdict verdict = Follower(design, delays, mode, {}, budget).follow({}, design.default_binding());
      if (!verdict.has_fault() && (!verdict.doubt || claim.sweep)) return claim;
      const auto is_swept = [&](const Fault& each) {
        return each.kind == FaultKind::merged || each.kind == FaultKind::dumped ||
               (each.kind == FaultKind::running && (!verdict.spoils_long_lines || verdict.delivery.rows > 0));
      };
      // Rows that are swept out also spoil their columns, which says less.
      const auto of_rows = std::ranges::find_if(verdict.faults, is_swept);
      const Fault& fault = of_rows != verdict.faults.end() ? *of_rows
                           : verdict.has_fault()           ? verdict.faults.front()
                                                           : *verdict.doubt;
      const Delivery& found = verdict.delivery;
      const bool is_bin = fault.amount > 1 && fault.amount <= largest_bin;

      if (fault.kind == FaultKind::merged && claim.bin_rows == 1 && found.rows <= 2 && is_bin &&
          fault.lines > 1) {
        claim.bin_rows = fault.amount;
      } else if (fault.kind == FaultKind::column_bins && claim.bin_columns == 1 && is_bin) {
        claim.bin_columns = fault.amount;
      } else if (!claim.sweep && is_swept(fault) &&
                 (fault.in_flush || found.rows == 0 || 10 * fault.rows > graph.structure->rows.picture)) {
        claim.sweep = true;
        if (found.rows > 0 && found.rows < graph.structure->rows.picture)
          claim.rows = {found.first_row, found.last_row};
      } else {
        return verdict.has_fault() ? Claim{} : claim;
      }
    }
  } catch (const OverBudget&) {
    return {};
  }
}

std::optional<double> longest_exposure(const Design& design, const SensorGraph& graph, const Mode& mode,
                                       const Binding& binding) {
  if (!mode.claim.picture || claim_fault(mode.claim, *design.sensor)) return std::nullopt;
  try {
    const PinDelays delays(design, graph, design.tick.to_double());
    Budget budget(limits::charge_steps);
    const Verdict verdict = Follower(design, delays, mode, {}, budget).follow({}, binding);
    if (verdict.has_fault()) return std::nullopt;
    const Playback playback(design, graph, mode, binding, std::nullopt);
    const std::vector<Exposure> exposures = measure_exposures(design, graph, playback, verdict);
    if (exposures.empty()) return std::nullopt;
    return std::ranges::max(exposures, {}, &Exposure::seconds).seconds;
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace phic::charge
