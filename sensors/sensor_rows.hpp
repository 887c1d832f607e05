#pragma once

#include <string>
#include <vector>

#include "sensors/sensor.hpp"
#include "sensors/yaml_fields.hpp"

// The kinds of row that a sensor file's tables can hold.
namespace phic {

struct SensorRow {
  const Fields& fields;
  const YamlNode& head;  // the value of the key that names the kind
  const Sensor& part;    // its pins are known
  Speed speed;
  Citation citation;
};

struct SensorRowKind {
  std::string key;
  std::vector<std::string> other_keys;
  bool takes_speed = false;
  void (*add)(const SensorRow& row, Sensor& into) = nullptr;
  bool takes_rail = true;
};

std::vector<SensorRowKind> voltage_row_kinds();
std::vector<SensorRowKind> timing_row_kinds();

}  // namespace phic
