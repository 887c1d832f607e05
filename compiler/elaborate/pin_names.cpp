#include "compiler/elaborate/pin_names.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/symbols.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

const SensorPin* sensor_pin(const Design& design, const std::string& spelling) {
  return design.sensor ? design.sensor->find_pin(spelling) : nullptr;
}

std::vector<std::string> clock_pin_names(const Design& design) {
  std::vector<std::string> names;
  if (!design.sensor) return names;
  for (const SensorPin& pin : design.sensor->pins) {
    if (pin.role == PinRole::clock) names.push_back(pin.name);
  }
  return names;
}

void refuse_other_than_clock(const Design& design, const SensorPin& pin, const Name& name) {
  if (pin.role == PinRole::clock) return;
  throw DesignError(
      "unknown-name", name.span,
      fmt::format("{} is not a clock pin of the {}", pin.name, design.sensor->name),
      pin.role == PinRole::rail
          ? fmt::format("it is a supply: to switch it, give it a `drive` in place of `rail {} = ...;`",
                        pin.name)
          : "");
}

// Whatever named the rail would take it for a fixed voltage.
void refuse_fixed_rail(Context& context, const SensorPin& pin, const Name& name) {
  for (const Symbol& symbol : context.symbols) {
    if (!symbol.is_value() || library_name(context.design, symbol.name.text) != pin.name) continue;
    context.is_whole = false;
    context.reporter.report(
        {.rule = "conflict",
         .message = fmt::format("{} is switched by this drive, so it cannot also be {}", pin.name,
                                describe_kind(symbol.kind)),
         .span = name.span,
         .help = fmt::format("rename that to `{0}_ON`, and write `high = {0}_ON;` here", pin.name),
         .related = {{symbol.name.span, "declared here"}},
         .pins = {pin.name}});
  }
}

void check_driven_name(Context& context, const Name& name) {
  const Design& design = context.design;
  if (context.sensor_failed) return;
  if (!design.sensor) {
    context.sensor_failed = true;
    throw DesignError(
        "unknown-name", name.span,
        fmt::format("there is no sensor, so there is no pin `{}` to drive", name.text),
        fmt::format("add `sensor \"PART\";`, or declare a logic output with `signal {};`", name.text));
  }
  if (const SensorPin* pin = sensor_pin(design, name.text)) {
    return pin->role == PinRole::rail ? refuse_fixed_rail(context, *pin, name)
                                      : refuse_other_than_clock(design, *pin, name);
  }
  // The pin that was meant is not reported as unconnected too, nor the misspelling wherever it recurs.
  std::vector<std::string> pins = clock_pin_names(design);
  if (const auto meant = closest_name(name.text, pins)) context.reporter.is_first("unconnected " + *meant);
  context.reporter.is_first("no pin " + name.text);
  throw DesignError("unknown-name", name.span,
                    fmt::format("the {} has no pin `{}`", design.sensor->name, name.text),
                    suggestion(name.text, pins));
}

void declare_pin(Context& context, const syntax::Pins& declared, const Name& name) {
  Design& design = context.design;
  if (!declared.are_signals) {
    check_driven_name(context, name);
  } else if (context.find(name.text)->name.span != name.span) {
    throw Reported{};
  } else if (sensor_pin(design, name.text) != nullptr) {
    context.reporter.is_first("unconnected " + library_name(design, name.text));
    throw DesignError("duplicate-name", name.span,
                      fmt::format("`{}` is a pin of the {}", name.text, design.sensor->name),
                      "give the pin a `drive`, or the signal another name");
  }
  Pin pin{.name = library_name(design, name.text), .span = name.span, .is_signal = declared.are_signals};
  const SensorPin* part = sensor_pin(design, name.text);
  pin.is_rail = part != nullptr && part->role == PinRole::rail;
  if (const auto first = design.find_pin(pin.name)) {
    throw repeated(fmt::format("{} has two drives", pin.name), name.span, design.pins[*first].span);
  }
  if (design.pins.size() == max_pins) {
    context.reporter.abandon(
        {.rule = "too-large",
         .message = fmt::format("a design may have at most {} pins and signals", max_pins),
         .span = name.span});
  }
  for (const std::string& level : level_names()) {
    const bool is_given =
        std::ranges::any_of(declared.properties, [&](const auto& each) { return each.key.text == level; });
    if (level == "low" || level == "high" || (is_given && !pin.is_signal)) pin.levels.push_back({level});
  }
  design.pins.push_back(std::move(pin));
}

}  // namespace

const std::vector<std::string>& level_names() {
  static const std::vector<std::string> names{"low", "mid", "high", "read"};
  return names;
}

void declare_pins(Context& context) {
  for (const syntax::Pins* declared : context.all<syntax::Pins>()) {
    for (const Name& name : declared->names) {
      context.essential(name.span, [&] { declare_pin(context, *declared, name); });
    }
  }
}

std::string library_name(const Design& design, const std::string& spelling) {
  const SensorPin* pin = sensor_pin(design, spelling);
  return pin != nullptr ? pin->name : spelling;
}

NamedPin require_pin(Context& context, const Name& name) {
  const Design& design = context.design;
  NamedPin pin{library_name(design, name.text)};
  pin.id = design.find_pin(pin.name);
  if (pin.id) return pin;
  if (const SensorPin* undriven = sensor_pin(design, name.text)) {
    refuse_other_than_clock(design, *undriven, name);
    return pin;
  }
  if (context.sensor_failed || !context.reporter.is_first("no pin " + name.text)) throw Reported{};
  std::vector<std::string> names = clock_pin_names(design);
  for (std::string& signal : names_of_kinds(context, {Symbol::Kind::signal}))
    names.push_back(std::move(signal));
  throw DesignError(
      "unknown-name", name.span, fmt::format("there is no pin or signal called `{}`", name.text),
      closest_name(name.text, names) ? suggestion(name.text, names)
                                     : fmt::format("for a logic output, declare `signal {};`", name.text));
}

Level require_level(const Context& context, const NamedPin& pin, const Name& level) {
  const bool is_level = std::ranges::count(level_names(), level.text) > 0;
  if (!pin.id && is_level) return 0;
  std::vector<std::string> names = level_names();
  if (pin.id) {
    const Pin& driven = context.design.pins[*pin.id];
    if (const auto found = driven.find_level(level.text)) return *found;
    std::erase_if(names, [&](const std::string& name) { return !driven.find_level(name); });
  }
  const SensorPin* part = sensor_pin(context.design, pin.name);
  const bool could_have = part != nullptr && std::ranges::count(part->levels, level.text) > 0;
  throw DesignError("unknown-name", level.span, fmt::format("{} has no level `{}`", pin.name, level.text),
                    could_have ? fmt::format("add `{} = ...;` to the drive of {}", level.text, pin.name)
                               : suggestion(level.text, names));
}

Name slice_level(const Name& written) {
  return {written.text == "0" ? "low" : written.text == "1" ? "high" : written.text, written.span};
}

void report_unconnected_pins(Context& context) {
  const Design& design = context.design;
  if (!design.sensor) return;
  std::set<std::string> rails;
  for (const std::string& rail : names_of_kinds(context, {Symbol::Kind::rail}))
    rails.insert(library_name(design, rail));
  for (const SensorPin& pin : design.sensor->pins) {
    const bool lacks_drive = pin.role == PinRole::clock && !design.find_pin(pin.name);
    const bool lacks_rail =
        pin.role == PinRole::rail && !pin.optional && !rails.contains(pin.name) && !design.find_pin(pin.name);
    if ((!lacks_drive && !lacks_rail) || !context.reporter.is_first("unconnected " + pin.name)) continue;
    context.reporter.report(
        {.rule = "unconnected-pin",
         .message = fmt::format("pin {} of the {} has no {}", pin.name, design.sensor->name,
                                lacks_drive ? "drive" : "rail"),
         .span = design.sensor_span,
         .help =
             lacks_drive
                 ? fmt::format("add `drive {} {{ low = ...; high = ...; }}`{}", pin.name,
                               rails.contains(pin.name)
                                   ? " in place of the rail; a clock that is tied has one voltage for both"
                                   : "")
                 : fmt::format("add `rail {} = ...;`", pin.name),
         .pins = {pin.name}});
  }
}

}  // namespace phic::elaborate
