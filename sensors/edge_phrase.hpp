#pragma once

#include <string>
#include <vector>

#include "sensors/sensor.hpp"
#include "sensors/yaml_fields.hpp"

// Edges in a sensor file, worded as in a design's `require`.
namespace phic {

// Reads a value such as "ROG rises at end to CLK falls during line", from left to right.
class EdgePhrase {
 public:
  // `expected` is the message for a phrase of the wrong form.
  EdgePhrase(const YamlNode& node, const Sensor& part, std::string expected);

  const YamlNode& word();
  void expect(std::string_view text);
  // Passes over the next word if it is this one.
  bool accept(std::string_view text);
  void expect_end() const;

  // "V2.read rises".
  EdgeOf edge();
  // "A rises to B falls", where each edge may have a threshold.
  MeasuredTime interval();

 private:
  EdgeOf edge_at_threshold();

  const YamlNode& node_;
  const Sensor& part_;
  std::string expected_;
  std::vector<YamlNode> words_;
  std::size_t next_ = 0;
};

// "start", "end", a share of the pin's swing, or volts.
Threshold read_threshold(const YamlNode& node, const SensorPin& pin);

// Gives each edge the level that the other implies; see imply_level().
void imply_levels(EdgeOf& from, EdgeOf& to, const Sensor& part);

}  // namespace phic
