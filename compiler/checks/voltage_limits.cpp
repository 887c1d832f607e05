#include "compiler/checks/voltage_limits.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "compiler/checks/rule.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// Empty if the design has no such rail or level. An unknown bias counts as 0 V.
std::optional<Stated> term_value(const Design& design, const VoltageLimit::Term& term, Levels rails) {
  const SensorPin* part = sensor_of(design).find_pin(term.pin);
  if (part != nullptr && part->role == PinRole::ground) return Stated{};
  const std::optional<PinId> id = design.find_pin(term.pin);
  if (!id) {
    const Rail* rail = term.level.empty() ? design.find_rail(term.pin) : nullptr;
    return rail == nullptr ? std::nullopt : std::optional(rail->volts);
  }
  const Pin& pin = design.pins[*id];
  if (term.level == "bias") return pin.bias.value_or(Stated{0, pin.span});
  const std::optional<Level> level = pin.is_rail ? std::optional(rails[*id]) : pin.find_level(term.level);
  if (!level) return std::nullopt;
  const Stated& volts = pin.levels[*level].volts;
  return Stated{pin.bias ? volts.value + pin.bias->value : volts.value, volts.span};
}

}  // namespace

RowVoltage row_voltage(const Design& design, const VoltageLimit& row, Levels rails) {
  Stated sum;
  std::map<std::string, double> unknown_biases;
  for (const VoltageLimit::Term& term : row.terms) {
    const std::optional<Stated> value = term_value(design, term, rails);
    if (!value) return {.missing = &term};
    sum = {sum.value + value->value * term.weight, sum.span ? sum.span : value->span};
    if (BiasWindows::is_unknown(design, term.pin)) unknown_biases[term.pin] += term.weight;
  }
  for (const auto& [pin, weight] : unknown_biases) {
    if (weight != 0) return {.sum = sum, .unknown_bias = pin};
  }
  return {.sum = sum};
}

std::vector<PinId> switched_rails(const Design& design, const VoltageLimit& row) {
  std::vector<PinId> rails;
  for (const VoltageLimit::Term& term : row.terms) {
    const std::optional<PinId> id = design.find_pin(term.pin);
    if (id && design.pins[*id].is_rail) rails.push_back(*id);
  }
  return rails;
}

Limit limit_of_row(const VoltageLimit& row) {
  Limit limit{.rule = row.rule,
              .subject = row.subject,
              .unit = "V",
              .range = row.range,
              .citation = row.citation,
              .speed = row.speed};
  for (const VoltageLimit::Term& term : row.terms) {
    if (std::ranges::count(limit.pins, term.pin) == 0) limit.pins.push_back(term.pin);
  }
  if (row.terms.size() == 1) limit.level_weight = 0.5;
  return limit;
}

Extent voltage_extent(const Uncertain& value, bool absolute) {
  if (!absolute) return value;
  return {std::max({value.least(), -value.most(), 0.0}), std::max(value.most(), -value.least())};
}

bool check_voltage(LimitChecker& checker, Limit limit, const Stated& stated, bool absolute,
                   const std::vector<When>& tables) {
  const Range range = limit.range;
  const bool by_table = limit.speed.has_value();
  limit.unit = "V";
  const LimitId id = checker.add(std::move(limit));
  const auto explain = [&](const Violation& /*violation*/, Diagnostic& found) {
    explain_voltage(stated.value, range, found);
  };
  bool kept = true;
  for (const When& when : by_table ? tables : std::vector<When>(1))
    kept &= checker.compare(id, {voltage_extent(stated.value, absolute), stated.span, when, 0, explain});
  return kept;
}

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

}  // namespace phic::checks
