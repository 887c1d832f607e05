// A driver chip's file.
#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "dsl/wording.hpp"
#include "sensors/library.hpp"
#include "sensors/limits.hpp"
#include "sensors/part_fields.hpp"

namespace phic {
namespace {

DriverChip::Supply read_driver_supply(const YamlEntry& entry, const std::string& chip) {
  const std::string& name = read_name(entry.key);
  DriverChip::Supply supply{.name = name, .citation = {chip + " supply voltages", name, entry.key.span}};
  if (entry.value.text != "unknown") {
    supply.range = read_range(Fields(entry.value, {"min", "typ", "max"}), dimension::voltage);
  }
  return supply;
}

std::vector<bool> read_input_values(const YamlNode& list, const DriverChip::Output& output) {
  std::vector<bool> values;
  for (const YamlNode& item : read_items(list)) values.push_back(read_count(item, 0, 1) == 1);
  for (const DriverChip::State& earlier : output.states) {
    if (earlier.inputs == values) refuse(list.span, "these inputs already select " + earlier.supply);
  }
  return values;
}

void add_driver_level(const YamlEntry& entry, const DriverChip& chip, DriverChip::Output& output) {
  std::vector<std::string> supplies(chip.supplies.size());
  std::ranges::transform(chip.supplies, supplies.begin(), &DriverChip::Supply::name);
  read_choice(entry.key, supplies, "supply");
  const Fields fields(entry.value, {"inputs", "rise", "fall"});
  if (!output.states.empty()) {
    output.transitions.push_back({read_times(fields, "rise"), read_times(fields, "fall")});
  } else if (fields.find("rise") != nullptr || fields.find("fall") != nullptr) {
    refuse(entry.key.span, "the lowest level has no rise or fall",
           "a level's rise and fall are its edges from and to the level below");
  }
  output.states.push_back({entry.key.text, read_input_values(fields.at("inputs"), output)});
}

// What the outputs of one group have in common.
DriverChip::Output read_output_kind(const Fields& fields, const DriverChip& chip) {
  DriverChip::Output output{.rise_delay = read_times(fields, "rise_delay"),
                            .fall_delay = read_times(fields, "fall_delay")};
  const std::vector<YamlEntry> levels = read_entries(fields.at("levels"));
  if (levels.size() < 2 || levels.size() > limits::driver_levels) {
    refuse(fields.at("levels").span, fmt::format("an output has from 2 to {} levels", limits::driver_levels));
  }
  for (const YamlEntry& level : levels) add_driver_level(level, chip, output);
  if (const YamlNode* resistance = fields.find("resistance")) {
    output.resistance = read_positive(*resistance, dimension::resistance);
  }
  if (const YamlNode* coupled = fields.find("ac_coupled")) output.ac_coupled = read_flag(*coupled);
  return output;
}

std::vector<std::string> read_output_inputs(const YamlNode& list, const DriverChip::Output& output) {
  std::vector<std::string> inputs;
  std::set<std::string> seen;
  for (const YamlNode& input : read_items(list)) {
    inputs.push_back(read_name(input));
    if (!seen.insert(input.text).second) refuse(input.span, input.text + " is listed twice");
  }
  for (const DriverChip::State& state : output.states) {
    if (state.inputs.size() == inputs.size()) continue;
    refuse(list.span,
           fmt::format("this output has {}, but the level {} gives {}", count_of(std::ssize(inputs), "input"),
                       state.supply, count_of(std::ssize(state.inputs), "value")));
  }
  return inputs;
}

void add_output_group(const YamlEntry& group, DriverChip& chip) {
  const Fields fields(group.value,
                      {"pins", "levels", "rise_delay", "fall_delay", "resistance", "ac_coupled"});
  DriverChip::Output output = read_output_kind(fields, chip);
  output.citation = {chip.name + " outputs", read_label(group.key), group.key.span};
  for (const auto& [name, inputs] : read_entries(fields.at("pins"))) {
    output.name = read_name(name);
    if (chip.outputs.size() == limits::driver_outputs) {
      refuse(name.span, fmt::format("a chip may have at most {} outputs", limits::driver_outputs));
    }
    if (std::ranges::count(chip.outputs, output.name, &DriverChip::Output::name) > 0) {
      refuse(name.span, fmt::format("the output {} is described twice", output.name));
    }
    output.inputs = read_output_inputs(inputs, output);
    chip.outputs.push_back(output);
  }
}

}  // namespace

DriverChip load_driver(const Sources& sources, FileId file) {
  const YamlNode root = parse_yaml(sources, file);
  expect_part_file(root, "driver");
  const Fields fields(root, {"format", "driver", "description", "supplies", "outputs"});
  DriverChip chip{.name = read_label(fields.at("driver")), .description = read_description(fields)};
  expect_short_list(fields.at("supplies"));
  expect_short_list(fields.at("outputs"));
  for (const YamlEntry& supply : read_entries(fields.at("supplies"))) {
    chip.supplies.push_back(read_driver_supply(supply, chip.name));
  }
  for (const YamlEntry& group : read_entries(fields.at("outputs"))) add_output_group(group, chip);
  return chip;
}

}  // namespace phic
