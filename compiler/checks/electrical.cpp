#include "compiler/checks/electrical.hpp"

#include <algorithm>

#include "compiler/checks/cycle_player.hpp"
#include "compiler/checks/rule.hpp"

namespace phic::checks {
namespace {

std::vector<When> tables_in_use(Variants& variants) {
  std::vector<When> tables;
  for (const Variant* variant : variants.one_for_each_table())
    tables.push_back({.scenario = &variant->scenario, .first = When::always, .speed = variant->speed});
  return tables;
}

}  // namespace

const Sensor& sensor_of(const Design& design) {
  static const Sensor none;
  return design.sensor ? *design.sensor : none;
}

Findings check_electrical(const Design& design, const std::vector<const Mode*>& modes) {
  if (!design.sensor && design.intervals.empty() && design.steady.empty()) return {};
  return check_electrical(load::PinModel(design, design.tick.to_double()), modes, ~PinMask{0});
}

Findings check_electrical(const load::PinModel& model, const std::vector<const Mode*>& modes, PinMask pins) {
  const Design& design = model.design();
  Variants variants(model, modes);
  LimitChecker checker(model);
  RuleSetup setup{model, design, sensor_of(design), checker, tables_in_use(variants)};
  for (const Rule rule : all_rules()) rule(setup);
  for (const std::unique_ptr<Monitor>& monitor : setup.monitors) {
    if (monitor->filter.pins == 0 || (monitor->filter.pins & pins) != 0)
      monitor_all_cycles(*monitor, model, variants, checker);
  }
  setup.biases.report(design, checker);
  if (modes.size() == design.modes.size() && pins == ~PinMask{0}) checker.report_unused_limits();
  Findings findings = checker.finish();
  std::ranges::move(variants.omissions(), std::back_inserter(findings.diagnostics));
  return findings;
}

}  // namespace phic::checks
