#include "sensors/sensor_tables.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "sensors/part_fields.hpp"
#include "sensors/sensor_rows.hpp"

namespace phic {
namespace {

// What the `when` of a table, and then of a row, comes to.
struct RowCondition {
  bool chosen = true;
  Speed speed;
  std::vector<RailCondition> rails;
};

bool option_matches(const YamlEntry& entry, const Sensor& sensor, std::vector<std::string> names) {
  for (const SensorOption& option : sensor.options) names.push_back(option.name);
  read_choice(entry.key, names, "option");
  const SensorOption& option = *std::ranges::find(sensor.options, entry.key.text, &SensorOption::name);
  return option.values[read_choice(entry.value, option.values, "value of " + option.name)] == option.chosen;
}

double read_listed_speed(const YamlNode& node, const Sensor& sensor) {
  const double speed = read_quantity(node, dimension::frequency);
  if (std::ranges::count(sensor.speeds, speed) == 0) {
    refuse(node.span, in_quotes(node.text) + " is not one of the sensor's 'speeds'");
  }
  return speed;
}

RailCondition read_rail_condition(const YamlEntry& entry, const Sensor& sensor) {
  const SensorPin& pin = read_pin(entry.key, sensor);
  if (pin.role != PinRole::rail) refuse(entry.key.span, pin.name + " is not a rail");
  const Fields fields(entry.value, {"min", "over", "max", "under"});
  const auto read_end = [&](std::string_view included,
                            std::string_view excluded) -> std::optional<RailCondition::End> {
    const YamlNode* closed = fields.find(included);
    const YamlNode* open = fields.find(excluded);
    if (closed == nullptr && open == nullptr) return std::nullopt;
    if (closed != nullptr && open != nullptr)
      refuse(open->span, fmt::format("give either '{}' or '{}'", included, excluded));
    return RailCondition::End{read_quantity(closed != nullptr ? *closed : *open, dimension::voltage),
                              closed != nullptr};
  };
  const auto lower = read_end("min", "over");
  const auto upper = read_end("max", "under");
  if (!lower && !upper) refuse(fields.span(), "this condition has no min, over, max or under");
  if (lower && upper &&
      (lower->is_included && upper->is_included ? lower->volts > upper->volts : lower->volts >= upper->volts))
    refuse(fields.span(), "no voltage meets this condition");
  return {pin.name, lower, upper};
}

RowCondition narrow_condition(RowCondition condition, const YamlNode& holder, const Sensor& sensor) {
  const YamlNode* when = find_key(holder, "when");
  if (when == nullptr) return condition;
  for (const YamlEntry& entry : read_entries(*when)) {
    if (entry.value.kind == YamlNode::Kind::map) {
      condition.rails.push_back(read_rail_condition(entry, sensor));
    } else if (sensor.find_pin(entry.key.text) != nullptr &&
               std::ranges::count(sensor.options, entry.key.text, &SensorOption::name) == 0) {
      refuse(entry.value.span, "a condition on a rail is a range", "write it like 'when: {VDD: {min: 4 V}}'");
    } else if (entry.key.text != "speed") {
      condition.chosen = option_matches(entry, sensor, {"speed"}) && condition.chosen;
    } else if (condition.speed) {
      refuse(entry.key.span, "the table already has a speed");
    } else {
      condition.speed = read_listed_speed(entry.value, sensor);
    }
  }
  return condition;
}

void add_unchecked_row(const SensorRow& row, Sensor& into) {
  into.unchecked.push_back({read_text(row.head), row.citation});
}

std::vector<SensorRowKind> all_row_kinds() {
  std::vector<SensorRowKind> kinds = voltage_row_kinds();
  for (SensorRowKind& kind : timing_row_kinds()) kinds.push_back(std::move(kind));
  kinds.push_back({"unchecked", {}, true, add_unchecked_row});
  return kinds;
}

const SensorRowKind& find_row_kind(const YamlNode& limit) {
  static const std::vector<SensorRowKind> kinds = all_row_kinds();
  const std::vector<YamlEntry> entries = read_entries(limit);
  for (const YamlEntry& entry : entries) {
    const auto kind = std::ranges::find(kinds, entry.key.text, &SensorRowKind::key);
    if (kind != kinds.end()) return *kind;
  }
  std::vector<std::string> keys(kinds.size());
  std::ranges::transform(kinds, keys.begin(), &SensorRowKind::key);
  const YamlNode& first = entries.front().key;
  refuse(first.span, "a row starts with its kind, and " + in_quotes(first.text) + " is not one",
         suggest_choice(first.text, keys));
}

void read_limit(const YamlNode& limit, const RowCondition& of_table, Citation citation, Sensor& sensor) {
  const SensorRowKind& kind = find_row_kind(limit);
  std::vector<std::string> keys = kind.other_keys;
  keys.insert(keys.end(), {kind.key, "when"});
  const Fields fields(limit, keys);
  const RowCondition condition = narrow_condition(of_table, limit, sensor);
  if (condition.speed && !kind.takes_speed) {
    refuse(limit.span, fmt::format("a row of the kind '{}' cannot depend on the speed", kind.key));
  }
  if (!condition.rails.empty() && !kind.takes_rail) {
    refuse(limit.span, fmt::format("a row of the kind '{}' cannot depend on a rail", kind.key));
  }
  citation.conditions = condition.rails;
  Sensor discarded;
  kind.add({fields, fields.at(kind.key), sensor, condition.speed, citation},
           condition.chosen ? sensor : discarded);
}

}  // namespace

bool options_match(const YamlNode& condition, const Sensor& sensor) {
  bool match = true;
  for (const YamlEntry& entry : read_entries(condition)) match = option_matches(entry, sensor, {}) && match;
  return match;
}

void read_tables(const YamlNode& tables, Sensor& sensor) {
  for (const auto& [title, table] : read_entries(tables)) {
    const RowCondition condition = narrow_condition({}, table, sensor);
    for (const auto& [row, limits] : read_entries(table)) {
      if (row.text == "when") continue;
      for (const YamlNode& limit : read_items(limits)) {
        read_limit(limit, condition, {read_label(title), read_label(row), limit.span}, sensor);
      }
    }
  }
}

}  // namespace phic
