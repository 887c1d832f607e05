#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sensors/sensor.hpp"
#include "sensors/yaml_fields.hpp"

// Readers of the values that recur in sensor and driver files.
namespace phic {

// Refuses a file that is not `format: 1`, or that lacks the key `kind` ("sensor" or "driver").
void expect_part_file(const YamlNode& root, std::string_view kind);

// For a list or map that is searched again and again, such as the pins.
void expect_short_list(const YamlNode& list);

// Empty if there is no key `description`.
std::string read_description(const Fields& fields);

// From the keys min, typ and max, of which there must be one. `typ: 15 V ± 3 %` gives all three.
Range read_range(const Fields& fields, Dimension dimension);
// From a map of those keys alone under `key`; empty if there is no such key. No time is negative.
Range read_times(const Fields& fields, std::string_view key);
// The two halves of that, for times that need not be figures.
Fields time_fields(const YamlNode& value, std::string_view key);
void expect_not_negative(const YamlNode& value, std::string_view key, const Range& range);

struct Tolerance {
  double amount = 0;
  bool is_share = false;
};
// "± 0.1 V" or "± 3 %"; the sign is optional.
Tolerance read_tolerance(const YamlNode& node, Dimension dimension);

// By its name or a datasheet spelling.
const SensorPin& read_pin(const YamlNode& node, const Sensor& sensor);
const SensorPin& read_clock(const YamlNode& node, const Sensor& sensor);
// A clock, or a rail, since a design may switch that too.
const SensorPin& read_driven_pin(const YamlNode& node, const Sensor& sensor);
// The names of one pin, or of a list of different ones.
std::vector<std::string> read_pins(const YamlNode& node, const Sensor& sensor);
std::vector<std::string> read_clocks(const YamlNode& node, const Sensor& sensor);
std::vector<std::string> read_driven_pins(const YamlNode& node, const Sensor& sensor);
// A rail has the two levels that every drive has.
const std::string& read_level(const YamlNode& node, const SensorPin& pin);

// Part of a value's text, as a value at the same place.
YamlNode part_of(const YamlNode& node, std::string_view text);
std::vector<YamlNode> read_words(const YamlNode& node);

}  // namespace phic
