// supply-range and clock-level: what can be checked from the board alone.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "compiler/checks/rules/driver_limits.hpp"
#include "compiler/checks/supply_states.hpp"
#include "compiler/checks/voltage_limits.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

void inspect_voltage(RuleSetup& setup, const VoltageLimit& row) {
  if (!setup.checker.applies(row.citation)) return;
  Limit limit = limit_of_row(row);
  const RowVoltage voltage = row_voltage(setup.design, row);
  if (voltage.missing != nullptr) {
    // A row about an optional rail does not apply without it. One about a level is left with nothing to
    // measure.
    limit.pins = {voltage.missing->pin};
    if (!voltage.missing->level.empty()) setup.checker.add(std::move(limit));
  } else if (const std::string& pin = voltage.unknown_bias; !pin.empty()) {
    Diagnostic note{
        .rule = "unverified",
        .severity = Severity::note,
        .message = fmt::format("{} was not checked, since the bias of {} is not given", row.subject, pin),
        .span = voltage.sum.span,
        .notes = {fmt::format("limit: {}, {}", row.citation.table, row.citation.row)},
        .pins = {pin}};
    if (row.range.min || row.range.max) explain_voltage(0, row.range, note);
    setup.checker.report(std::move(note));
  } else if (switched_rails(setup.design, row).empty()) {
    check_voltage(setup.checker, std::move(limit), voltage.sum, row.absolute, setup.tables);
  }
}

// A clock that the board ties to one voltage has it at every level.
bool is_tied(const Design& design, const Pin& pin) {
  PinMask touched = design.startup->touched;
  for (const Mode& mode : design.modes) touched |= mode.cycle->touched;
  return (touched & mask_of(*design.find_pin(pin.name))) == 0 &&
         pin.levels.front().volts.value.nominal() == pin.levels.back().volts.value.nominal();
}

void inspect_level_names(RuleSetup& setup, const Pin& pin) {
  const SensorPin* part = setup.sensor.find_pin(pin.name);
  for (std::size_t i = 0; part != nullptr && i < pin.levels.size(); ++i) {
    const PinLevel& level = pin.levels[i];
    Diagnostic found{.rule = "clock-level",
                     .span = level.volts.span,
                     .pins = {pin.name},
                     .measured = level.volts.value.nominal(),
                     .unit = "V"};
    if (!pin.is_rail && std::ranges::count(part->levels, level.name) == 0) {
      found.message = fmt::format("{} of the {} has no `{}` level", pin.name, setup.sensor.name, level.name);
      found.help = fmt::format("its levels are {}", join_words(part->levels));
    } else if (i > 0 && !is_tied(setup.design, pin) &&
               level.volts.value.nominal() <= pin.levels[i - 1].volts.value.nominal()) {
      found.message = fmt::format("the `{}` level of {} is not above its `{}` level", level.name, pin.name,
                                  pin.levels[i - 1].name);
      found.help = "give the volts at the sensor's pin; a driver that inverts is stated in `wiring`";
    } else {
      continue;
    }
    setup.checker.report(std::move(found));
  }
}

void inspect_bias_code(RuleSetup& setup) {
  const std::optional<BiasCode>& code = setup.sensor.bias_code;
  const std::optional<Stated>& coded = setup.design.coded_bias;
  const std::optional<PinId> id = code ? setup.design.find_pin(code->pin) : std::nullopt;
  if (!coded || !id || !setup.design.pins[*id].bias) return;
  const double volts = coded->value.nominal();
  const double precision = code->precision_volts + code->precision_share * volts;
  const Range range =
      precision > 0 ? Range{volts - precision, volts, volts + precision} : Range{.typ = volts};
  check_voltage(setup.checker,
                {.rule = "supply-range",
                 .pins = {code->pin},
                 .subject = "the bias of " + code->pin,
                 .range = range,
                 .citation = code->citation,
                 .owner = "the code on its package"},
                *setup.design.pins[*id].bias);
}

// A fixed rail's voltage, or the largest level of a switched one. Empty if nothing feeds the pin.
std::optional<Stated> farthest_from_ground(const RuleSetup& setup, const std::string& name) {
  if (const Rail* rail = setup.design.find_rail(name)) return rail->volts;
  const std::optional<PinId> id = setup.design.find_pin(name);
  std::optional<Stated> farthest;
  for (Level level = 0; id && level < setup.design.pins[*id].level_count(); ++level) {
    const Uncertain volts = setup.model.volts(*id, level);
    if (!farthest || std::abs(volts.nominal()) > std::abs(farthest->value.nominal()))
      farthest = Stated{volts, setup.design.pins[*id].levels[level].volts.span};
  }
  return farthest;
}

void inspect_connection(RuleSetup& setup, const ConnectionLimit& row) {
  const std::optional<Stated> supplied = farthest_from_ground(setup, row.pin);
  if (!supplied || (row.only_with_code && !setup.design.coded_bias)) return;
  const bool is_open = row.kind == ConnectionLimit::Kind::open;
  const double volts = supplied->value.nominal();
  const Probes* probes = setup.checker.probes();
  const double noise =
      probes != nullptr && probes->errors.contains(row.pin) ? probes->errors.at(row.pin).volts : 0;
  if ((!is_open || noise > 0) && std::abs(volts) <= noise) return;
  Diagnostic found{
      .rule = "supply-range",
      .message = fmt::format("{} is at {}, but the {} needs it {}", row.pin, format_si(volts, "V", 4),
                             setup.sensor.name, is_open ? "open" : "grounded"),
      .span = supplied->span,
      .notes = {fmt::format("limit: {}, {}", row.citation.table, row.citation.row)},
      .help = fmt::format("{} the pin on the board, and remove this rail", is_open ? "disconnect" : "ground"),
      .pins = {row.pin},
      .measured = volts,
      .unit = "V"};
  if (row.only_with_code) {
    found.message += " when the board sets the bias that the package's code gives";
    found.help += "; or remove `code`, if the sensor makes its own bias";
    found.related.push_back({setup.design.coded_bias->span, "the code is given here"});
  }
  setup.checker.report(std::move(found));
}

void inspect_voltages(RuleSetup& setup) {
  for (const VoltageLimit& row : setup.sensor.voltages) inspect_voltage(setup, row);
  inspect_switched_rails(setup);
  for (const ConnectionLimit& row : setup.sensor.connections) inspect_connection(setup, row);
  for (const SensorPin& pin : setup.sensor.pins) {
    const bool has_row = std::ranges::count(setup.sensor.connections, pin.name, &ConnectionLimit::pin) > 0;
    if (pin.role == PinRole::ground && !has_row)
      inspect_connection(setup,
                         {ConnectionLimit::Kind::grounded, pin.name, false, {"the list of pins", pin.name}});
  }
  inspect_bias_code(setup);
  for (std::size_t i = 0; i < setup.design.drivers.size(); ++i) inspect_driver(setup, i);
  for (const Pin& pin : setup.design.pins) {
    if (!pin.is_signal) inspect_level_names(setup, pin);
  }
  for (const Pin& pin : setup.stated().pins) {
    if (pin.via) inspect_driver_output(setup, pin);
  }
}

}  // namespace

Rule voltage_rule() { return inspect_voltages; }

}  // namespace phic::checks
