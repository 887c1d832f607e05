// supply-range and clock-level: what can be checked from the board alone.
#include <algorithm>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

void explain_voltage(const Uncertain& value, const Range& range, Diagnostic& found) {
  if (value.spread() > 0) {
    found.label = fmt::format("{} +- {}, at its worst corner", format_si(value.nominal(), "V", 4),
                              format_si(value.spread(), "V"));
  }
  if (range.min && range.max) {
    found.help =
        fmt::format("keep it from {} to {}{}", format_si(*range.min, "V", 4), format_si(*range.max, "V", 4),
                    value.spread() > 0 ? ", tolerances included" : "");
  } else {
    found.help = fmt::format("keep it {} {}", range.min ? "at or above" : "at or below",
                             format_si(range.min ? *range.min : *range.max, "V", 4));
  }
}

void hold_voltage(RuleSetup& setup, Limit limit, const Stated& stated, bool absolute = false) {
  const Range range = limit.range;
  const bool by_table = limit.speed.has_value();
  limit.unit = "V";
  const LimitId id = setup.checker.add(std::move(limit));
  Extent value = stated.value;
  if (absolute) value = {std::max({value.least, -value.most, 0.0}), std::max(value.most, -value.least)};
  const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
    explain_voltage(stated.value, range, found);
  };
  for (const When& when : by_table ? setup.tables : std::vector<When>(1)) {
    setup.checker.compare(id, {value, stated.span, when, 0, explain});
  }
}

// Empty if the design has no such rail or level. An unknown bias counts as 0 V.
std::optional<Stated> term_value(const RuleSetup& setup, const VoltageLimit::Term& term) {
  if (term.level.empty()) {
    const SensorPin* part = setup.sensor.find_pin(term.pin);
    if (part != nullptr && part->role == PinRole::ground) return Stated{};
    const Rail* rail = setup.design.find_rail(term.pin);
    return rail == nullptr ? std::nullopt : std::optional(rail->volts);
  }
  const std::optional<PinId> id = setup.design.find_pin(term.pin);
  if (!id) return std::nullopt;
  const Pin& pin = setup.design.pins[*id];
  if (term.level == "bias") return pin.bias.value_or(Stated{0, pin.span});
  const std::optional<Level> level = pin.find_level(term.level);
  if (!level) return std::nullopt;
  return Stated{setup.model.volts(*id, *level), pin.levels[*level].volts.span};
}

void inspect_voltage(RuleSetup& setup, const VoltageLimit& row) {
  Limit limit{.rule = row.rule,
              .subject = row.subject,
              .range = row.range,
              .citation = row.citation,
              .speed = row.speed};
  Stated sum;
  std::map<std::string, double> unknown_biases;
  for (const VoltageLimit::Term& term : row.terms) {
    const std::optional<Stated> value = term_value(setup, term);
    if (!value) return;
    sum = {sum.value + value->value * term.weight, sum.span ? sum.span : value->span};
    if (std::ranges::find(limit.pins, term.pin) == limit.pins.end()) limit.pins.push_back(term.pin);
    if (BiasWindows::is_unknown(setup.design, term.pin)) unknown_biases[term.pin] += term.weight;
  }
  for (const auto& [pin, weight] : unknown_biases) {
    if (weight == 0) continue;
    Diagnostic note{
        .rule = "unverified",
        .severity = Severity::note,
        .message = fmt::format("{} was not checked, since the bias of {} is not given", row.subject, pin),
        .span = sum.span,
        .notes = {fmt::format("limit: {}, {}", row.citation.table, row.citation.row)},
        .pins = {pin}};
    if (row.range.min || row.range.max) explain_voltage(0, row.range, note);
    setup.checker.report(std::move(note));
    return;
  }
  hold_voltage(setup, std::move(limit), sum, row.absolute);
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
    if (std::ranges::find(part->levels, level.name) == part->levels.end()) {
      found.message =
          fmt::format("{} of the {} has no `{}` level", pin.name, setup.sensor.name, level.name);
      found.help = fmt::format("its levels are {}", join_words(part->levels));
    } else if (i > 0 && level.volts.value.nominal() <= pin.levels[i - 1].volts.value.nominal()) {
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
  hold_voltage(setup,
               {.rule = "supply-range",
                .pins = {code->pin},
                .subject = "the bias of " + code->pin,
                .range = range,
                .citation = code->citation,
                .owner = "the code on its package"},
               *setup.design.pins[*id].bias);
}

// A driver chip's outputs sit at its supplies, so the pin's levels say what those are.
void inspect_driver_supplies(RuleSetup& setup, const Pin& pin) {
  const DriverChip& chip = setup.design.drivers[pin.via->driver].chip;
  const DriverChip::Output& output = chip.outputs[pin.via->output];
  const auto supply = [&](std::size_t level) {
    const auto found =
        std::ranges::find(chip.supplies, output.states[level].supply, &DriverChip::Supply::name);
    return found == chip.supplies.end() ? DriverChip::Supply{output.states[level].supply} : *found;
  };
  Limit limit{.rule = "supply-range", .pins = {pin.name}, .owner = "the " + chip.name};
  for (std::size_t level = output.ac_coupled ? 1 : 0; level < pin.levels.size(); ++level) {
    const DriverChip::Supply own = supply(level);
    Stated volts = pin.levels[level].volts;
    limit.subject = fmt::format("{} (the {} level of {})", own.name, pin.levels[level].name, pin.name);
    limit.range = {own.range.min, {}, own.range.max};
    limit.citation = own.citation;
    if (output.ac_coupled) {
      const DriverChip::Supply base = supply(0);
      const auto less = [](std::optional<double> a, std::optional<double> b) {
        return a && b ? std::optional(*a - *b) : std::nullopt;
      };
      limit.subject = fmt::format("{} - {} (the swing of {})", own.name, base.name, pin.name);
      limit.range = {less(own.range.min, base.range.max), {}, less(own.range.max, base.range.min)};
      volts.value = volts.value - pin.levels[0].volts.value;
    }
    hold_voltage(setup, limit, volts);
  }
}

void inspect_voltages(RuleSetup& setup) {
  for (const VoltageLimit& row : setup.sensor.voltages) inspect_voltage(setup, row);
  inspect_bias_code(setup);
  for (const Pin& pin : setup.design.pins) {
    if (!pin.is_signal) inspect_level_names(setup, pin);
    if (pin.via) inspect_driver_supplies(setup, pin);
  }
}

}  // namespace

Rule voltage_rule() { return inspect_voltages; }

}  // namespace phic::checks
