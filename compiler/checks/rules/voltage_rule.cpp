// supply-range and clock-level: what can be checked from the board alone.
#include <algorithm>
#include <cmath>
#include <map>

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

void check_voltage_limit(RuleSetup& setup, Limit limit, const Stated& stated, bool absolute = false) {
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
    if (!value) {
      // A row about an optional rail does not apply without it. One about a level is left with nothing to
      // measure.
      limit.pins = {term.pin};
      limit.unit = "V";
      if (!term.level.empty()) setup.checker.add(std::move(limit));
      return;
    }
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
  check_voltage_limit(setup, std::move(limit), sum, row.absolute);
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
      found.message = fmt::format("{} of the {} has no `{}` level", pin.name, setup.sensor.name, level.name);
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
  check_voltage_limit(setup,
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
    check_voltage_limit(setup, limit, volts);
  }
}

// A pin's level that a driver chip's output takes from one of the chip's supplies.
struct SuppliedLevel {
  const Pin* pin = nullptr;
  const PinLevel* level = nullptr;

  std::string words() const { return fmt::format("the {} level of {}", level->name, pin->name); }
};

// A chip has one pin for each supply, so all outputs that switch to it sit at one voltage. Tolerances that
// are written apart describe the same supply, so only the nominal values are compared.
void inspect_shared_supplies(RuleSetup& setup, std::size_t index) {
  const Driver& driver = setup.design.drivers[index];
  constexpr double rounding = 1e-9;
  const auto report = [&](const Pin& pin, const Stated& volts, double supplied, std::string message,
                          std::string help, Span other) {
    setup.checker.report({.rule = "supply-range",
                          .message = std::move(message),
                          .span = volts.span,
                          .help = std::move(help),
                          .related = {{other, "the chip's supply is taken from here"}},
                          .pins = {pin.name},
                          .measured = volts.value.nominal(),
                          .limit = supplied,
                          .unit = "V"});
  };
  std::map<std::string, SuppliedLevel> supplies;
  std::vector<const Pin*> coupled;
  for (const Pin& pin : setup.design.pins) {
    if (!pin.via || pin.via->driver != index) continue;
    const DriverChip::Output& output = driver.chip.outputs[pin.via->output];
    if (output.ac_coupled) coupled.push_back(&pin);
    for (std::size_t i = 0; i < pin.levels.size() && !output.ac_coupled; ++i) {
      const SuppliedLevel own{&pin, &pin.levels[i]};
      const std::string& name = output.states[i].supply;
      const SuppliedLevel first = supplies.try_emplace(name, own).first->second;
      const double volts = own.level->volts.value.nominal();
      const double supplied = first.level->volts.value.nominal();
      if (std::abs(volts - supplied) <= rounding) continue;
      report(pin, own.level->volts, supplied,
             fmt::format("{} is {} and {} is {}, but both come from the one {} pin of {}, a {}", own.words(),
                         format_si(volts, "V", 4), first.words(), format_si(supplied, "V", 4), name,
                         driver.name, driver.chip.name),
             "give both levels the same rail, or use a second driver chip", first.level->volts.span);
    }
  }
  // Behind a capacitor only the swing is known, and a little of it is lost, so its tolerance counts.
  for (const Pin* pin : coupled) {
    const std::vector<DriverChip::State>& states = driver.chip.outputs[pin->via->output].states;
    const auto base = supplies.find(states.front().supply);
    for (std::size_t i = 1; i < pin->levels.size() && base != supplies.end(); ++i) {
      const auto top = supplies.find(states[i].supply);
      if (top == supplies.end()) continue;
      const Stated swing{pin->levels[i].volts.value - pin->levels[0].volts.value, pin->levels[i].volts.span};
      const Uncertain supplied = top->second.level->volts.value - base->second.level->volts.value;
      const Uncertain difference = swing.value - supplied;
      if (std::abs(difference.nominal()) <= difference.spread() + rounding) continue;
      report(*pin, swing, supplied.nominal(),
             fmt::format("the swing of {} is {}, but it comes from {} - {} of {}, a {}, which is {}",
                         pin->name, format_si(swing.value.nominal(), "V", 4), top->first, base->first,
                         driver.name, driver.chip.name, format_si(supplied.nominal(), "V", 4)),
             fmt::format("make the swing {} less {}", top->second.words(), base->second.words()),
             top->second.level->volts.span);
    }
  }
}

void inspect_connection(RuleSetup& setup, const ConnectionLimit& row) {
  const Rail* rail = setup.design.find_rail(row.pin);
  if (rail == nullptr || (row.only_with_code && !setup.design.coded_bias)) return;
  const bool is_open = row.kind == ConnectionLimit::Kind::open;
  const double volts = rail->volts.value.nominal();
  if (!is_open && volts == 0) return;
  Diagnostic found{
      .rule = "supply-range",
      .message = fmt::format("{} is at {}, but the {} needs it {}", row.pin, format_si(volts, "V", 4),
                             setup.sensor.name, is_open ? "open" : "grounded"),
      .span = rail->volts.span,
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
  for (const ConnectionLimit& row : setup.sensor.connections) inspect_connection(setup, row);
  for (const SensorPin& pin : setup.sensor.pins) {
    const bool has_row = std::ranges::count(setup.sensor.connections, pin.name, &ConnectionLimit::pin) > 0;
    if (pin.role == PinRole::ground && !has_row)
      inspect_connection(setup,
                         {ConnectionLimit::Kind::grounded, pin.name, false, {"the list of pins", pin.name}});
  }
  inspect_bias_code(setup);
  for (std::size_t i = 0; i < setup.design.drivers.size(); ++i) inspect_shared_supplies(setup, i);
  for (const Pin& pin : setup.design.pins) {
    if (!pin.is_signal) inspect_level_names(setup, pin);
    if (pin.via) inspect_driver_supplies(setup, pin);
  }
}

}  // namespace

Rule voltage_rule() { return inspect_voltages; }

}  // namespace phic::checks
