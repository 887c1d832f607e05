#include "sensors/structure_file.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "sensors/limits.hpp"
#include "sensors/part_fields.hpp"

namespace phic {
namespace {

constexpr std::size_t fewest_electrodes = 3;  // with two, a barrier must be built in

Structure::Extent read_extent(const YamlNode& node) {
  const Fields fields(node, {"dummy", "black_before", "picture", "black_after"});
  const auto or_none = [&](std::string_view key) {
    const YamlNode* count = fields.find(key);
    return count != nullptr ? read_count(*count, 0, limits::sensor_extent) : 0;
  };
  return {or_none("dummy"), or_none("black_before"),
          read_count(fields.at("picture"), 1, limits::sensor_extent), or_none("black_after")};
}

std::vector<std::string> read_mosaic(const YamlNode& node) {
  std::vector<std::string> rows;
  for (const YamlNode& item : read_items(node)) {
    const std::string& row = rows.emplace_back(read_text(item));
    if (row.empty() || row.find_first_not_of("RGB") != std::string::npos ||
        row.size() != rows.front().size()) {
      refuse(item.span, "the rows of a mosaic are made of R, G and B, and are all as long", "write [GB, RG]");
    }
    if (std::max(rows.size(), row.size()) > limits::mosaic_period) {
      refuse(item.span, fmt::format("a mosaic repeats within {} pixels", limits::mosaic_period));
    }
  }
  return rows;
}

class StructureReader {
 public:
  explicit StructureReader(const Sensor& sensor) : sensor_(sensor) {}

  Structure read(const YamlNode& node) {
    const Fields fields(node, {"rows", "columns", "mosaic", "vertical", "readout", "horizontal", "registers",
                               "reset", "drain", "inferred", "gates_inferred"});
    structure_.rows = read_extent(fields.at("rows"));
    structure_.columns = read_extent(fields.at("columns"));
    if (const YamlNode* mosaic = fields.find("mosaic")) structure_.mosaic = read_mosaic(*mosaic);
    read_vertical(fields.at("vertical"));
    for (const YamlNode& gate : read_items(fields.at("readout"))) read_gate(gate);
    read_horizontal(fields.at("horizontal"));
    for (const YamlNode& each : read_items(fields.at("registers"))) read_register(each);
    if (const YamlNode* reset = fields.find("reset")) structure_.reset = assign_pin_role(*reset);
    if (const YamlNode* drain = fields.find("drain")) structure_.drain = assign_pin_role(*drain);
    if (const YamlNode* inferred = fields.find("inferred")) structure_.inferred = read_text(*inferred);
    if (const YamlNode* flag = fields.find("gates_inferred")) structure_.gates_inferred = read_flag(*flag);
    return structure_;
  }

 private:
  static void expect_level(const YamlNode& node, const SensorPin& pin, const std::string& level) {
    if (std::ranges::count(pin.levels, level) == 0) {
      refuse(node.span,
             fmt::format("{} needs the level '{}' for this part in the structure", pin.name, level));
    }
  }

  const std::string& assign_pin_role(const YamlNode& node) {
    const SensorPin& pin = read_clock(node, sensor_);
    expect_level(node, pin, "high");
    if (!assigned_.insert(pin.name).second)
      refuse(node.span, pin.name + " already has a part in the structure");
    return pin.name;
  }

  Structure::Pins assign_pin_roles(const YamlNode& list) {
    Structure::Pins pins;
    for (const YamlNode& item : read_items(list)) pins.push_back(assign_pin_role(item));
    return pins;
  }

  // A pin may drive several electrodes of a long cell.
  void read_vertical(const YamlNode& list) {
    Structure::Pins& cell = structure_.vertical;
    for (const YamlNode& item : read_items(list)) {
      const std::string& name = read_clock(item, sensor_).name;
      cell.push_back(std::ranges::count(cell, name) > 0 ? name : assign_pin_role(item));
    }
    if (assigned_.size() < fewest_electrodes || cell.size() > limits::cell_electrodes) {
      refuse(
          list.span,
          fmt::format("a vertical cell has {} to {} electrodes", fewest_electrodes, limits::cell_electrodes),
          "leave `structure` out for a sensor of another kind");
    }
  }

  void read_gate(const YamlNode& list) {
    const Structure::Pins& cell = structure_.vertical;
    Structure::Pins pins;
    for (const YamlNode& item : read_items(list)) {
      const SensorPin& pin = read_clock(item, sensor_);
      if (std::ranges::count(cell, pin.name) != 1) {
        refuse(item.span,
               fmt::format("a readout pin is one electrode of `vertical`, and {} is not", pin.name));
      }
      expect_level(item, pin, "read");
      pins.push_back(pin.name);
    }
    if (!structure_.readout.empty() &&
        std::ranges::find(cell, pins.front()) >= std::ranges::find(cell, structure_.readout.back().front())) {
      refuse(list.span, "the rows of a cell are listed from the output end, against the order of `vertical`",
             "for one row that needs two pins, write [[V2, V3]]");
    }
    structure_.readout.push_back(std::move(pins));
  }

  void read_horizontal(const YamlNode& node) {
    const Fields fields(node, {"entry", "other", "last"});
    structure_.entry_phase = assign_pin_roles(fields.at("entry"));
    structure_.other_phase = assign_pin_roles(fields.at("other"));
    structure_.entry_phase_is_last = read_choice(fields.at("last"), {"entry", "other"}, "phase") == 0;
  }

  void read_register(const YamlNode& node) {
    if (structure_.registers.size() == limits::horizontal_registers) {
      refuse(node.span,
             fmt::format("a sensor has at most {} horizontal registers", limits::horizontal_registers));
    }
    const Fields fields(node, {"output", "gates"});
    Structure::Register added{.output = read_pin(fields.at("output"), sensor_).name};
    // Only the first register may lie right against what feeds it.
    const YamlNode* gates = structure_.registers.empty() ? fields.find("gates") : &fields.at("gates");
    if (gates != nullptr) added.gates = assign_pin_roles(*gates);
    if (std::ranges::count(structure_.registers, added.output, &Structure::Register::output) > 0) {
      refuse(fields.at("output").span, added.output + " is already the output of a register");
    }
    structure_.registers.push_back(std::move(added));
  }

  const Sensor& sensor_;
  Structure structure_;
  std::set<std::string> assigned_;
};

}  // namespace

Structure read_structure(const YamlNode& node, const Sensor& sensor) {
  return StructureReader(sensor).read(node);
}

}  // namespace phic
