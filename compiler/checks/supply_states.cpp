#include "compiler/checks/supply_states.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "compiler/checks/voltage_limits.hpp"
#include "compiler/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// One row at one combination of the levels of its switched rails.
struct RailState {
  Levels levels;
  Stated sum;
  double excess = 0;  // volts outside the range; 0 if the row holds
};

struct SwitchedRow {
  const VoltageLimit* row = nullptr;
  std::vector<PinId> rails;
  std::vector<RailState> states;  // empty if there are too many

  // The best state with the rail at this level, or null if the row does not name the rail.
  const RailState* best_with(PinId rail, Level level) const {
    if (std::ranges::count(rails, rail) == 0) return nullptr;
    const RailState* best = nullptr;
    for (const RailState& state : states) {
      if (state.levels[rail] == level && (best == nullptr || state.excess < best->excess)) best = &state;
    }
    return best;
  }
};

std::vector<Levels> level_combinations(const Design& design, const std::vector<PinId>& rails) {
  std::vector<Levels> all(1);
  for (const PinId rail : rails) {
    if (all.size() * design.pins[rail].levels.size() > limits::rail_states) return {};
    for (Levels levels : std::exchange(all, {})) {
      for (Level level = 0; level < design.pins[rail].level_count(); ++level) {
        levels.set(rail, level);
        all.push_back(levels);
      }
    }
  }
  return all;
}

std::vector<SwitchedRow> switched_rows(const load::PinModel& model) {
  const Design& design = model.design();
  std::vector<SwitchedRow> rows;
  for (const VoltageLimit& row : sensor_of(design).voltages) {
    const std::vector<PinId> rails = switched_rails(design, row);
    if (rails.empty() || !row_voltage(design, row).is_known()) continue;
    SwitchedRow& switched = rows.emplace_back(SwitchedRow{&row, rails});
    for (const Levels levels : level_combinations(design, rails)) {
      RailState state{levels, row_voltage(design, row, levels).sum};
      LimitChecker trial(model);
      if (!check_voltage(trial, limit_of_row(row), state.sum, row.absolute)) {
        const Extent value = voltage_extent(state.sum.value, row.absolute);
        state.excess = std::max(row.range.min.value_or(-HUGE_VAL) - value.least,
                                value.most - row.range.max.value_or(HUGE_VAL));
      }
      switched.states.push_back(std::move(state));
    }
  }
  return rows;
}

// A row, and the state in which it must be reported.
using Failure = std::pair<const VoltageLimit*, const RailState*>;

// What fails at the rail's best level, whatever the other rails do. Empty if some level is in range.
std::vector<Failure> failures_at_best_level(const Design& design, const std::vector<SwitchedRow>& rows,
                                            PinId rail) {
  std::vector<Failure> fewest;
  double least = HUGE_VAL;
  for (Level level = 0; level < design.pins[rail].level_count(); ++level) {
    std::vector<Failure> failures;
    double excess = 0;
    for (const SwitchedRow& each : rows) {
      const RailState* best = each.row->speed ? nullptr : each.best_with(rail, level);
      if (best == nullptr || best->excess == 0) continue;
      failures.emplace_back(each.row, best);
      excess += best->excess;
    }
    if (excess >= least) continue;
    least = excess;
    fewest = std::move(failures);
  }
  return fewest;
}

// The rows that keep some rail out of range at all of its levels.
std::map<const VoltageLimit*, const RailState*> rows_never_met(const Design& design,
                                                               const std::vector<SwitchedRow>& rows) {
  std::map<const VoltageLimit*, const RailState*> never_met;
  for (PinId rail = 0; rail < design.pin_count(); ++rail) {
    if (!design.pins[rail].is_rail) continue;
    for (const Failure& failure : failures_at_best_level(design, rows, rail)) never_met.insert(failure);
  }
  return never_met;
}

// "OD at `low` and SS at `high`"
std::string state_in_words(const Design& design, const SwitchedRow& row, const RailState& state) {
  std::vector<std::string> words;
  for (const PinId rail : row.rails) {
    const Pin& pin = design.pins[rail];
    words.push_back(fmt::format("{} at `{}`", pin.name, pin.levels[state.levels[rail]].name));
  }
  return join_words(words);
}

void add_off_range(const load::PinModel& model, const SwitchedRow& row, const RailState& state,
                   std::vector<OffRange>& all) {
  const Design& design = model.design();
  Limit limit = limit_of_row(*row.row);
  limit.phrase = fmt::format("while pixels of the picture come out, {} is", limit.subject);
  LimitChecker checker(model);
  check_voltage(checker, std::move(limit), state.sum, row.row->absolute);
  for (Diagnostic& finding : checker.finish().diagnostics) {
    OffRange& off = all.emplace_back(OffRange{.finding = std::move(finding)});
    for (const PinId rail : row.rails) off.levels.emplace_back(rail, state.levels[rail]);
    const RailState& best = *std::ranges::min_element(row.states, {}, &RailState::excess);
    off.finding.help = fmt::format("have {} from the first pixel to the last, with no ramp under way",
                                   state_in_words(design, row, best));
  }
}

void note_unchecked_range(RuleSetup& setup, const SwitchedRow& row, std::string_view reason) {
  const Pin& rail = setup.design.pins[row.rails.front()];
  const Citation& citation = row.row->citation;
  setup.checker.report(
      {.rule = "unverified",
       .severity = Severity::note,
       .message = fmt::format("phic did not check that {} is in range while pixels come out, since {}",
                              row.row->subject, reason),
       .span = rail.span,
       .notes = {fmt::format("limit: {}, {}", citation.table, citation.row)},
       .help = fmt::format("add a rule such as `require {} stays LEVEL while PIN switches;`", rail.name),
       .pins = {rail.name}});
}

// Empty if levels_off_range() and the charge model can hold the row.
std::string_view why_not_followed(const RuleSetup& setup, const VoltageLimit& row) {
  if (!setup.sensor.structure) return "the sensor's file has no `structure`";
  return row.speed ? "the row holds at one speed only" : "";
}

void inspect_switched_row(RuleSetup& setup, const SwitchedRow& row, const RailState* never_met) {
  if (row.states.empty()) return note_unchecked_range(setup, row, "too many of its rails switch");
  const auto check = [&](const RailState& state) {
    Limit limit = limit_of_row(*row.row);
    limit.subject += ", with " + state_in_words(setup.design, row, state);
    limit.phrase = limit.subject + (state.excess > 0 ? ", is at best" : ", is");
    check_voltage(setup.checker, std::move(limit), state.sum, row.row->absolute, setup.tables);
  };
  if (never_met != nullptr) return check(*never_met);
  const RailState& best = *std::ranges::min_element(row.states, {}, &RailState::excess);
  if (best.excess > 0) return check(best);
  bool can_fail = false;
  for (const RailState& state : row.states) {
    if (state.excess == 0) check(state);
    can_fail |= state.excess > 0;
  }
  if (const std::string_view reason = why_not_followed(setup, *row.row); can_fail && !reason.empty())
    note_unchecked_range(setup, row, reason);
}

}  // namespace

std::vector<OffRange> levels_off_range(const Design& design) {
  if (std::ranges::none_of(design.pins, &Pin::is_rail)) return {};
  const load::PinModel model(design, design.tick.to_double());
  const std::vector<SwitchedRow> rows = switched_rows(model);
  const auto never_met = rows_never_met(design, rows);
  std::vector<OffRange> all;
  for (const SwitchedRow& row : rows) {
    if (row.row->speed || never_met.contains(row.row)) continue;
    for (const RailState& state : row.states) {
      if (state.excess > 0) add_off_range(model, row, state, all);
    }
  }
  return all;
}

void inspect_switched_rails(RuleSetup& setup) {
  const std::vector<SwitchedRow> rows = switched_rows(setup.model);
  const auto never_met = rows_never_met(setup.design, rows);
  for (const SwitchedRow& row : rows) {
    const auto found = never_met.find(row.row);
    inspect_switched_row(setup, row, found == never_met.end() ? nullptr : found->second);
  }
}

}  // namespace phic::checks
