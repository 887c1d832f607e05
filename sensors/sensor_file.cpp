// The head of a sensor file: its name, options, pins and speeds.
#include <algorithm>

#include <fmt/core.h>

#include "dsl/diagnostic.hpp"
#include "sensors/library.hpp"
#include "sensors/limits.hpp"
#include "sensors/part_fields.hpp"
#include "sensors/sensor_tables.hpp"
#include "sensors/structure_file.hpp"

namespace phic {
namespace {

SensorOption read_option(const YamlEntry& entry) {
  const Fields fields(entry.value, {"values", "description"});
  SensorOption option{.name = read_name(entry.key), .description = read_description(fields)};
  if (option.name == "speed" || option.name == "code" || option.name == "temperature") {
    refuse(entry.key.span,
           fmt::format("'{}' has a meaning of its own, and cannot be an option", option.name));
  }
  expect_short_list(fields.at("values"));
  for (const YamlNode& value : read_items(fields.at("values"))) {
    if (std::ranges::count(option.values, read_name(value)) > 0) {
      refuse(value.span, value.text + " is listed twice");
    }
    option.values.push_back(value.text);
  }
  option.chosen = option.values.front();
  return option;
}

void read_options(const YamlNode& options, Sensor& sensor) {
  expect_short_list(options);
  std::size_t combinations = 1;
  for (const YamlEntry& entry : read_entries(options)) {
    sensor.options.push_back(read_option(entry));
    combinations *= sensor.options.back().values.size();
    if (combinations > limits::option_combinations) {
      refuse(entry.key.span,
             fmt::format("options may have at most {} combinations", limits::option_combinations));
    }
  }
}

void choose_option(const OptionChoice& choice, Sensor& sensor) {
  const auto option = std::ranges::find(sensor.options, choice.name, &SensorOption::name);
  if (option == sensor.options.end()) {
    std::vector<std::string> names{"code", "temperature"};
    for (const SensorOption& each : sensor.options) names.push_back(each.name);
    throw DesignError("unknown-name", choice.span,
                      fmt::format("the {} has no option {}", sensor.name, in_quotes(choice.name)),
                      suggest_choice(choice.name, names));
  }
  if (std::ranges::count(option->values, choice.value) == 0) {
    throw DesignError("unknown-name", choice.span,
                      fmt::format("the option '{}' of the {} has no value {}", choice.name, sensor.name,
                                  in_quotes(choice.value)),
                      suggest_choice(choice.value, option->values));
  }
  option->chosen = choice.value;
}

// `true`, `false`, or the options under which it is true.
bool read_pin_flag(const Fields& fields, std::string_view key, const Sensor& sensor) {
  const YamlNode* flag = fields.find(key);
  if (flag == nullptr) return false;
  return flag->kind == YamlNode::Kind::map ? options_match(*flag, sensor) : read_flag(*flag);
}

std::vector<std::string> read_pin_levels(const Fields& fields) {
  const YamlNode* list = fields.find("levels");
  if (list == nullptr) return {"low", "high"};
  const std::vector<std::string> all{"low", "mid", "high", "read"};
  std::vector<std::string> levels;
  std::size_t next = 0;
  for (const YamlNode& level : read_items(*list)) {
    const std::size_t index = read_choice(level, all, "level");
    if (index < next) refuse(level.span, "levels go in the order low, mid, high, read, each at most once");
    next = index + 1;
    levels.push_back(level.text);
  }
  if (levels.front() != "low" || std::ranges::count(levels, "high") == 0) {
    refuse(list->span, "every clock has the levels low and high");
  }
  return levels;
}

void expect_new_spelling(const YamlNode& spelling, const Sensor& sensor) {
  if (const SensorPin* earlier = sensor.find_pin(spelling.text)) {
    refuse(spelling.span,
           fmt::format("{} already means the pin {}", in_quotes(spelling.text), earlier->name));
  }
}

void expect_role(const Fields& fields, std::string_view key, bool has_role, std::string_view role) {
  if (const YamlNode* value = fields.find(key); value != nullptr && !has_role) {
    refuse(value->span, fmt::format("'{}' is only for a {}", key, role));
  }
}

void add_sensor_pin(const YamlEntry& entry, Sensor& sensor) {
  const Fields fields(entry.value, {"role", "levels", "ac_coupled", "optional", "spellings", "description"});
  SensorPin pin{
      .name = read_name(entry.key), .description = read_description(fields), .span = entry.key.span};
  expect_new_spelling(entry.key, sensor);
  pin.role =
      static_cast<PinRole>(read_choice(fields.at("role"), {"clock", "rail", "ground", "other"}, "role"));
  expect_role(fields, "levels", pin.role == PinRole::clock, "clock");
  expect_role(fields, "ac_coupled", pin.role == PinRole::clock, "clock");
  expect_role(fields, "optional", pin.role == PinRole::rail, "rail");
  if (pin.role == PinRole::clock) pin.levels = read_pin_levels(fields);
  pin.ac_coupled = read_pin_flag(fields, "ac_coupled", sensor);
  pin.optional = read_pin_flag(fields, "optional", sensor);
  if (const YamlNode* spellings = fields.find("spellings")) {
    expect_short_list(*spellings);
    for (const YamlNode& spelling : read_items(*spellings)) {
      pin.aliases.push_back(read_label(spelling));
      expect_new_spelling(spelling, sensor);
    }
  }
  sensor.pins.push_back(std::move(pin));
}

void read_speeds(const YamlNode& list, Sensor& sensor) {
  if (sensor.pixel_clock.empty()) refuse(list.span, "speeds need a 'pixel_clock' to be measured on");
  expect_short_list(list);
  for (const YamlNode& item : read_items(list)) {
    const double speed = read_positive(item, dimension::frequency);
    if (std::ranges::count(sensor.speeds, speed) > 0) refuse(item.span, "this speed is listed twice");
    sensor.speeds.push_back(speed);
  }
  std::ranges::sort(sensor.speeds);
}

}  // namespace

Sensor load_sensor(const Sources& sources, FileId file, const std::vector<OptionChoice>& choices) {
  const YamlNode root = parse_yaml(sources, file);
  expect_part_file(root, "sensor");
  const Fields fields(root, {"format", "sensor", "description", "options", "pins", "pixel_clock", "speeds",
                             "tables", "structure"});
  Sensor sensor{.name = read_label(fields.at("sensor")), .description = read_description(fields)};
  if (const YamlNode* options = fields.find("options")) read_options(*options, sensor);
  for (const OptionChoice& choice : choices) choose_option(choice, sensor);

  expect_short_list(fields.at("pins"));
  for (const YamlEntry& entry : read_entries(fields.at("pins"))) add_sensor_pin(entry, sensor);
  if (const YamlNode* clock = fields.find("pixel_clock"))
    sensor.pixel_clock = read_clock(*clock, sensor).name;
  if (const YamlNode* speeds = fields.find("speeds")) read_speeds(*speeds, sensor);
  read_tables(fields.at("tables"), sensor);
  if (const YamlNode* node = fields.find("structure")) sensor.structure = read_structure(*node, sensor);
  return sensor;
}

}  // namespace phic
