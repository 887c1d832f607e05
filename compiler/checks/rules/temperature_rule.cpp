#include "compiler/checks/rule.hpp"

namespace phic::checks {
namespace {

void check_temperature(RuleSetup& setup) {
  const std::optional<Stated>& temperature = setup.design.temperature;
  for (const TemperatureLimit& row : setup.sensor.temperatures) {
    // The design states the temperature in use, and the storage range is always the wider.
    if (!temperature || row.kind == TemperatureLimit::Kind::storage) continue;
    const bool rated = row.kind == TemperatureLimit::Kind::operating;
    const LimitId id =
        setup.checker.add({.rule = "temperature",
                           .subject = rated ? "the temperature" : "the temperature for full performance",
                           .phrase = "the temperature reaches",
                           .unit = "°C",
                           .range = row.range,
                           .citation = row.citation,
                           .owner = rated ? "" : "for its stated performance the " + setup.sensor.name,
                           .severity = rated ? Severity::error : Severity::warning});
    setup.checker.compare(id, {temperature->value, temperature->span});
  }
}

}  // namespace

Rule temperature_rule() { return check_temperature; }

}  // namespace phic::checks
