#include "compiler/elaborate/via.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/core.h>

#include "compiler/elaborate/symbols.hpp"
#include "sensors/driver_figures.hpp"

namespace phic::elaborate {
namespace {

Via resolve_via(Context& context, const Expression& written) {
  if (written.kind != Expression::Kind::member) {
    throw DesignError("bad-value", written.span, "expected a driver and one of its outputs, such as `U1.V1`");
  }
  const Expression& driver = written.operands[0];
  const Expression& output = written.operands[1];
  const Symbol& symbol =
      require_symbol(context, {driver.text, driver.span}, {Symbol::Kind::driver}, "driver");
  if (symbol.failed) throw Reported{};
  const DriverChip& chip = context.design.drivers[symbol.index].chip;
  // Datasheets write Vφ1 for V1.
  std::string plain = output.text;
  constexpr std::string_view phi = "\u03C6";
  if (const std::size_t at = plain.find(phi); at != std::string::npos) plain.erase(at, phi.size());
  std::vector<std::string> names;
  for (const DriverChip::Output& each : chip.outputs) {
    if (each.name == output.text || each.name == plain) return {symbol.index, names.size()};
    names.push_back(each.name);
  }
  throw DesignError("unknown-name", output.span,
                    fmt::format("the {} has no output `{}`", chip.name, output.text),
                    suggestion(output.text, names));
}

}  // namespace

ChipOutput::ChipOutput(Context& context, const Expression& written, const Pin& pin)
    : context_(context), span_(written.span), via_(resolve_via(context, written)) {
  for (const Pin& other : context.design.pins) {
    if (!other.via || other.via->driver != via_.driver || other.via->output != via_.output) continue;
    throw DesignError({.rule = "conflict",
                       .message = fmt::format("output {} of the {} cannot drive both {} and {}",
                                              output().name, chip().name, other.name, pin.name),
                       .span = span_,
                       .help = "give each pin its own drive and output",
                       .related = {{other.span, "the other pin"}}});
  }
  if (pin.levels.size() > output().states.size()) {
    throw DesignError("bad-value", span_,
                      fmt::format("{} has {} levels, but output {} of the {} has only {}", pin.name,
                                  pin.levels.size(), output().name, chip().name, output().states.size()),
                      fmt::format("`phic sensors {}` lists the chip's outputs", chip().name));
  }
  for (const DriverChip::Column& column : output().columns) {
    if (auto unloaded = without_test_load(output(), column)) columns_.push_back(std::move(*unloaded));
  }
}

// A pin has one resistance, so it spans those to all of the supplies.
std::optional<Stated> ChipOutput::resistance() {
  std::vector<double> stated;
  for (const DriverChip::Column& column : columns_) {
    for (const Range& ohms : column.resistances)
      std::ranges::copy(stated_figures(ohms), std::back_inserter(stated));
  }
  return stated.empty() ? std::nullopt : std::optional(spanning(stated));
}

Stated ChipOutput::edge_time(const Pin& pin, Level upper, bool rises) {
  const std::string key =
      std::string(rises ? "rise" : "fall") + (upper > 1 ? "." + pin.levels[upper].name : "");
  const auto time = [&](const DriverChip::Column& column) -> const Range& {
    const DriverChip::Transition& transition = column.transitions[upper - 1U];
    return rises ? transition.rise : transition.fall;
  };
  return figure(time, pin, key);
}

Stated ChipOutput::delay(const Pin& pin, bool rises, const Uncertain& edge_time) {
  Stated delay =
      figure(rises ? &DriverChip::Column::rise_delay : &DriverChip::Column::fall_delay, pin, "delay");
  // An edge time covers 80 % of the way.
  const double edges_to_middle = (0.5 - output().delay_end) / 0.8;
  if (edges_to_middle != 0) delay.value = delay.value + edge_time * edges_to_middle;
  return delay;
}

Stated ChipOutput::figure(const FigureOf& figure_of, const Pin& pin, const std::string& key) {
  const Range* first = &figure_of(columns_.front());
  if (const auto known = figures_.find(first); known != figures_.end()) return known->second;
  std::vector<double> stated;
  for (const DriverChip::Column& column : columns_)
    std::ranges::copy(stated_figures(figure_of(column)), std::back_inserter(stated));
  if (stated.empty()) {
    // Every missing figure is named, so elaboration goes on with none.
    context_.is_whole = false;
    context_.reporter.report(
        {.rule = "incomplete",
         .message =
             fmt::format("the `{}` of output {} of the {} is not known", key, output().name, chip().name),
         .span = span_,
         .help = fmt::format("add `{} = ...;` to the drive of {}, as measured on your board", key, pin.name),
         .pins = {pin.name}});
    return {0, span_};
  }
  return figures_[first] = spanning(stated);
}

Stated ChipOutput::spanning(const std::vector<double>& stated) {
  const auto [least, most] = std::ranges::minmax(stated);
  const Uncertain value =
      least == most ? least : Uncertain((least + most) / 2, context_.unknown_count++, (most - least) / 2);
  return {value, span_};
}

}  // namespace phic::elaborate
