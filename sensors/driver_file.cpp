// A driver chip's file.
#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "dsl/wording.hpp"
#include "sensors/driver_figures.hpp"
#include "sensors/driver_tables.hpp"
#include "sensors/library.hpp"
#include "sensors/limits.hpp"
#include "sensors/part_fields.hpp"

namespace phic {
namespace {

DriverChip::Supply read_driver_supply(const YamlEntry& entry, const std::string& chip) {
  const std::string& name = read_name(entry.key);
  if (name == "temperature") refuse(entry.key.span, "a supply cannot be called 'temperature'");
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

// One range for each column. A figure that is not a list holds in all of them.
std::vector<Range> read_driver_figure(const Fields& fields, std::string_view key, std::size_t columns) {
  const YamlNode* given = fields.find(key);
  if (given == nullptr) return std::vector<Range>(columns);
  const bool is_time = key != "resistance";
  std::vector<Range> ranges;
  for (const YamlNode& item : read_items(*given)) {
    if (item.kind != YamlNode::Kind::text) {
      ranges.push_back(
          read_range(Fields(item, {"min", "typ", "max"}), is_time ? dimension::time : dimension::resistance));
    } else if (is_time) {
      refuse(item.span, fmt::format("{} does not say whether it is a min, a typ or a max", key),
             fmt::format("write it like '{}: {{min: 10 ns, typ: 15 ns}}'", key));
    } else {
      ranges.push_back({.typ = read_positive(item, dimension::resistance)});
    }
    const double least = stated_figures(ranges.back()).front();
    if (least < 0 || (least == 0 && !is_time))
      refuse(item.span, fmt::format("{} cannot be negative{}", key, is_time ? "" : " or 0"));
  }
  if (ranges.size() == 1) return std::vector(columns, ranges.front());
  if (ranges.size() != columns) {
    refuse(given->span,
           fmt::format("{} has {} figures, but these outputs have {}", key, ranges.size(),
                       count_of(static_cast<std::int64_t>(columns), "column")),
           "give one figure, or one for each name in 'columns'");
  }
  return ranges;
}

void add_driver_level(const YamlEntry& entry, const Fields& group, const DriverChip& chip,
                      DriverChip::Output& output) {
  std::vector<std::string> supplies(chip.supplies.size());
  std::ranges::transform(chip.supplies, supplies.begin(), &DriverChip::Supply::name);
  read_choice(entry.key, supplies, "supply");
  const Fields fields(entry.value, {"inputs", "rise", "fall", "resistance"});
  if (output.states.empty() && (fields.find("rise") != nullptr || fields.find("fall") != nullptr)) {
    refuse(entry.key.span, "the lowest level has no rise or fall",
           "a level's rise and fall are its edges from and to the level below");
  }
  const bool has_resistance = fields.find("resistance") != nullptr;
  if (has_resistance && group.find("resistance") != nullptr)
    refuse(fields.at("resistance").span, "these outputs already have a resistance for all their levels");
  const std::size_t columns = output.columns.size();
  const std::vector<Range> rises = read_driver_figure(fields, "rise", columns);
  const std::vector<Range> falls = read_driver_figure(fields, "fall", columns);
  const std::vector<Range> ohms = read_driver_figure(has_resistance ? fields : group, "resistance", columns);
  for (std::size_t i = 0; i < columns; ++i) {
    if (!output.states.empty()) output.columns[i].transitions.push_back({rises[i], falls[i]});
    output.columns[i].resistances.push_back(ohms[i]);
  }
  output.states.push_back({entry.key.text, read_input_values(fields.at("inputs"), output)});
}

std::vector<DriverChip::Column> read_driver_columns(const Fields& fields) {
  std::vector<DriverChip::Column> columns;
  if (const YamlNode* names = fields.find("columns")) {
    for (const YamlNode& name : read_items(*names)) columns.push_back({read_label(name)});
    if (columns.size() > limits::driver_columns)
      refuse(names->span, fmt::format("there may be at most {} columns", limits::driver_columns));
  } else {
    columns.emplace_back();
  }
  const std::vector<Range> rising = read_driver_figure(fields, "rise_delay", columns.size());
  const std::vector<Range> falling = read_driver_figure(fields, "fall_delay", columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i].rise_delay = rising[i];
    columns[i].fall_delay = falling[i];
  }
  return columns;
}

void read_test_load(const YamlNode& node, DriverChip::Output& output) {
  output.test_load = read_positive(node, dimension::capacitance);
  const auto is_missing = [](const Range& range) { return stated_figures(range).empty(); };
  const auto lacks_time = [&](const DriverChip::Transition& each) {
    return is_missing(each.rise) || is_missing(each.fall);
  };
  for (const DriverChip::Column& column : output.columns) {
    if (std::ranges::any_of(column.resistances, is_missing) ||
        std::ranges::any_of(column.transitions, lacks_time)) {
      refuse(node.span, "a test load needs the resistance, rise and fall of every level",
             "give them, or remove 'test_load' so that the times are taken as they are");
    }
    if (!without_test_load(output, column)) {
      refuse(node.span,
             "through the output's resistance, this load alone makes edges slower than those given",
             "an edge takes at least 2.2 times the resistance times the load");
    }
  }
}

// What the outputs of one group have in common.
DriverChip::Output read_output_kind(const Fields& fields, const DriverChip& chip) {
  DriverChip::Output output{.columns = read_driver_columns(fields)};
  const std::vector<YamlEntry> levels = read_entries(fields.at("levels"));
  if (levels.size() < 2 || levels.size() > limits::driver_levels) {
    refuse(fields.at("levels").span, fmt::format("an output has from 2 to {} levels", limits::driver_levels));
  }
  for (const YamlEntry& level : levels) add_driver_level(level, fields, chip, output);
  if (const YamlNode* end = fields.find("delays_end_at")) {
    output.delay_end = read_positive(*end, dimension::number);
    if (!end->text.ends_with('%') || output.delay_end < 0.01 || output.delay_end > 0.99)
      refuse(end->span, "expected a share of the edge from 1 % to 99 %, such as '10 %'");
  }
  if (const YamlNode* load = fields.find("test_load")) read_test_load(*load, output);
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
  const Fields fields(group.value, {"pins", "levels", "rise_delay", "fall_delay", "resistance", "ac_coupled",
                                    "columns", "test_load", "delays_end_at"});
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
  const Fields fields(root, {"format", "driver", "description", "supplies", "outputs", "tables"});
  DriverChip chip{.name = read_label(fields.at("driver")), .description = read_description(fields)};
  expect_short_list(fields.at("supplies"));
  expect_short_list(fields.at("outputs"));
  for (const YamlEntry& supply : read_entries(fields.at("supplies"))) {
    chip.supplies.push_back(read_driver_supply(supply, chip.name));
  }
  for (const YamlEntry& group : read_entries(fields.at("outputs"))) add_output_group(group, chip);
  if (const YamlNode* tables = fields.find("tables")) read_driver_tables(*tables, chip);
  return chip;
}

}  // namespace phic
