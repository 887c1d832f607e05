#include "compiler/elaborate/parts.hpp"

#include <cmath>

#include <fmt/core.h>

#include "compiler/elaborate/files.hpp"
#include "compiler/elaborate/properties.hpp"
#include "compiler/elaborate/scope.hpp"
#include "sensors/library.hpp"

namespace phic::elaborate {
namespace {

FileId part_file(Context& context, const Name& part, bool is_sensor) {
  if (names_part_file(part.text)) return load_named_file(context, part, "sensor-file");
  const auto file = is_sensor ? add_library_sensor(context.sources, part.text)
                              : add_library_driver(context.sources, part.text);
  if (file) return *file;
  const std::string choices =
      suggestion(part.text, is_sensor ? library_sensor_names() : library_driver_names());
  throw DesignError("unknown-name", part.span,
                    fmt::format("the library has no such {}", is_sensor ? "sensor" : "driver chip"),
                    choices + (choices.ends_with('?') ? "" : ", or give the path of a .yaml file"));
}

void load_chosen_sensor(Context& context, const syntax::SensorChoice& chosen) {
  const FileId file = part_file(context, chosen.part, true);
  Sensor sensor = load_sensor(context.sources, file);
  std::vector<std::string> keys{"code", "temperature"};
  for (const SensorOption& option : sensor.options) keys.push_back(option.name);
  const Properties given(context, chosen.properties, keys, "the " + sensor.name);
  std::vector<OptionChoice> choices;
  for (const SensorOption& option : sensor.options) {
    if (const Expression* value = given.find(option.name)) {
      choices.push_back({option.name, property_word(*value).text, value->span});
    }
  }
  context.design.sensor = choices.empty() ? std::move(sensor) : load_sensor(context.sources, file, choices);
  context.design.sensor_span = chosen.part.span;
}

Stated evaluate_temperature(Context& context, const Expression& written) {
  Scope scope(context);
  const auto in_celsius = [&](const Expression& each) {
    const bool is_kelvin = scope.value(each).dimension == dimension::kelvin;
    const Dimension scale = is_kelvin ? dimension::kelvin : dimension::temperature;
    const Uncertain value = &each == &written ? scope.stated(each, scale).value
                                              : scope.exact(each, scale, "an end of a range").to_double();
    return value - (is_kelvin ? kelvin_at_zero_celsius : 0);
  };
  if (written.kind != Expression::Kind::range) return {in_celsius(written), written.span};
  const double least = in_celsius(written.operands[0]).nominal();
  const double most = in_celsius(written.operands[1]).nominal();
  if (least > most) throw DesignError("bad-value", written.span, "a range goes from the least to the most");
  return {Uncertain((least + most) / 2, context.unknown_count++, (most - least) / 2), written.span};
}

void apply_bias_code(Context& context, const Sensor& sensor, const Name& code) {
  if (!sensor.bias_code) {
    throw DesignError("bad-value", code.span,
                      fmt::format("the {} has no bias code, as it is set up here", sensor.name),
                      "give the voltage as `bias = ...;` in the pin's drive");
  }
  const BiasCode& table = *sensor.bias_code;
  const auto found = table.volts.find(code.text);
  if (found == table.volts.end()) {
    throw DesignError("bad-value", code.span,
                      fmt::format("\"{}\" is not a code of the {}", code.text, sensor.name),
                      fmt::format("letter case matters; `phic sensors {}` lists the codes", sensor.name));
  }
  Design& design = context.design;
  const double volts = found->second;
  design.coded_bias = Stated{volts, code.span};
  const auto pin = design.find_pin(table.pin);
  if (!pin || design.pins[*pin].bias) return;
  const double precision = table.precision_volts + table.precision_share * std::abs(volts);
  design.pins[*pin].bias =
      Stated{precision == 0 ? volts : Uncertain(volts, context.unknown_count++, precision), code.span};
}

void state_driver(Context& context, const syntax::DriverChoice& chosen, Driver& driver) {
  std::vector<std::string> keys{"temperature"};
  for (const DriverChip::Supply& supply : driver.chip.supplies) keys.push_back(supply.name);
  const Properties given(context, chosen.properties, keys, "the " + driver.chip.name);
  for (const std::string& key : keys) {
    const Expression* value = given.find(key);
    if (value == nullptr) continue;
    context.essential(value->span, [&] {
      if (key == "temperature") {
        driver.temperature = evaluate_temperature(context, *value);
      } else {
        driver.supplies[key] = Scope(context).stated(*value, dimension::voltage);
      }
    });
  }
}

}  // namespace

void load_parts(Context& context) {
  const auto sensors = context.all<syntax::SensorChoice>();
  for (const syntax::SensorChoice* sensor : sensors) {
    const bool loaded = context.essential(sensor->part.span, [&] {
      if (sensor != sensors.front())
        throw repeated("there are two sensors", sensor->part.span, sensors.front()->part.span);
      load_chosen_sensor(context, *sensor);
    });
    if (sensor == sensors.front()) context.sensor_failed = !loaded;
  }
  for (const syntax::DriverChoice* driver : context.all<syntax::DriverChoice>()) {
    Symbol& symbol = *context.find(driver->name.text);
    if (symbol.name.span != driver->name.span) continue;
    symbol.index = context.design.drivers.size();
    symbol.failed = !context.essential(driver->part.span, [&] {
      DriverChip chip = load_driver(context.sources, part_file(context, driver->part, false));
      context.design.drivers.push_back({driver->name.text, std::move(chip), driver->name.span});
    });
  }
}

void state_driver_conditions(Context& context) {
  for (const syntax::DriverChoice* chosen : context.all<syntax::DriverChoice>()) {
    const Symbol& symbol = *context.find(chosen->name.text);
    if (symbol.name.span != chosen->name.span || symbol.failed) continue;
    context.essential(chosen->name.span,
                      [&] { state_driver(context, *chosen, context.design.drivers[symbol.index]); });
  }
}

void state_sensor_conditions(Context& context) {
  Design& design = context.design;
  if (!design.sensor) return;
  for (const syntax::Property& property : context.all<syntax::SensorChoice>().front()->properties) {
    context.essential(property.span, [&] {
      if (property.key.text == "temperature")
        design.temperature = evaluate_temperature(context, property.value);
      if (property.key.text == "code")
        apply_bias_code(context, *design.sensor, property_word(property.value));
    });
  }
}

}  // namespace phic::elaborate
