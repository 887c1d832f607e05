#include "sensors/structure_file.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>

#include "sensors/limits.hpp"
#include "sensors/part_fields.hpp"
#include "sensors/sensor_tables.hpp"

namespace phic {
namespace {

const std::vector<std::string> structure_keys{
    "when",       "rows",      "columns", "mosaic", "vertical", "sections",      "readout",
    "horizontal", "registers", "reset",   "drain",  "inferred", "gates_inferred"};

// In a list of maps, each one whose `when` holds replaces keys of those before it.
YamlNode chosen_layers(const YamlNode& node, const Sensor& sensor) {
  YamlNode merged{.kind = YamlNode::Kind::map, .span = node.span};
  for (const YamlNode& layer : read_items(node)) {
    const Fields fields(layer, structure_keys);
    if (const YamlNode* when = fields.find("when"); when != nullptr && !options_match(*when, sensor))
      continue;
    for (const auto& [key, value] : read_entries(layer)) {
      const auto known = std::ranges::find(merged.keys, key.text, &YamlNode::text);
      if (known == merged.keys.end()) {
        merged.keys.push_back(key);
        merged.items.push_back(value);
      } else {
        merged.items[static_cast<std::size_t>(known - merged.keys.begin())] = value;
      }
    }
  }
  return merged;
}

Structure::Extent read_extent(const YamlNode& node) {
  const Fields fields(node,
                      {"dummy", "black_before", "buffer_before", "picture", "buffer_after", "black_after"});
  const auto or_none = [&](std::string_view key) {
    const YamlNode* count = fields.find(key);
    return count != nullptr ? read_count(*count, 0, limits::sensor_extent) : 0;
  };
  return {or_none("dummy"),         or_none("black_before"),
          or_none("buffer_before"), read_count(fields.at("picture"), 1, limits::sensor_extent),
          or_none("buffer_after"),  or_none("black_after")};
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
  StructureReader(const YamlNode& node, const Sensor& sensor)
      : fields_(node, structure_keys), sensor_(sensor) {}

  Structure read() {
    structure_.rows = read_extent(fields_.at("rows"));
    structure_.columns = read_extent(fields_.at("columns"));
    if (const YamlNode* mosaic = fields_.find("mosaic")) structure_.mosaic = read_mosaic(*mosaic);
    read_sections();
    if (fields_.find("readout") != nullptr || structure_.sections.empty()) {
      for (const YamlNode& row : read_items(fields_.at("readout"))) read_photodiode_row(row);
    }
    count_cells();
    for (const YamlNode& each : read_items(fields_.at("registers"))) read_register(each);
    if (const YamlNode* drain = fields_.find("drain")) read_drain(*drain);
    if (const YamlNode* inferred = fields_.find("inferred")) structure_.inferred = read_text(*inferred);
    if (const YamlNode* flag = fields_.find("gates_inferred")) structure_.gates_inferred = read_flag(*flag);
    return structure_;
  }

 private:
  static void expect_level(const YamlNode& node, const SensorPin& pin, const std::string& level) {
    if (std::ranges::count(pin.levels, level) == 0) {
      refuse(node.span,
             fmt::format("{} needs the level '{}' for this part in the structure", pin.name, level));
    }
  }

  // A pin may have the same role in several places, such as two registers with one reset gate.
  std::string assign_role(const YamlNode& node, const std::string& role) {
    const SensorPin& pin = read_clock(node, sensor_);
    expect_level(node, pin, "high");
    if (roles_.try_emplace(pin.name, role).first->second != role)
      refuse(node.span, pin.name + " already has a part in the structure");
    return pin.name;
  }

  std::string assign_role_if_given(const YamlNode* node, const std::string& role) {
    return node == nullptr ? "" : assign_role(*node, role);
  }

  // `{SH: high, ICG: low}`; or pins, which are all to be at `usual`.
  Structure::Condition read_condition(const YamlNode& node, const std::string& usual) const {
    Structure::Condition condition;
    if (node.kind == YamlNode::Kind::map) {
      for (const auto& [name, level] : read_entries(node)) {
        const SensorPin& pin = read_clock(name, sensor_);
        condition.push_back({pin.name, read_level(level, pin)});
      }
      return condition;
    }
    for (const YamlNode& item : read_items(node)) {
      const SensorPin& pin = read_clock(item, sensor_);
      expect_level(item, pin, usual);
      condition.push_back({pin.name, usual});
    }
    return condition;
  }

  // A pin may drive several electrodes of a long cell.
  Structure::Pins read_vertical_cell(const YamlNode& list) {
    Structure::Pins cell;
    for (const YamlNode& item : read_items(list)) cell.push_back(assign_role(item, "vertical"));
    const std::size_t pins = std::set(cell.begin(), cell.end()).size();
    if (pins < std::clamp<std::size_t>(cell.size(), 2, 3) || cell.size() > limits::cell_electrodes) {
      refuse(list.span, fmt::format("a vertical cell has two electrodes, or 3 to {} on at least three pins",
                                    limits::cell_electrodes));
    }
    return cell;
  }

  // It may be asked before `readout` is read.
  std::int64_t lit_cells() const {
    const YamlNode* readout = fields_.find("readout");
    const std::int64_t pitch = readout != nullptr ? std::ssize(read_items(*readout)) : 1;
    return (structure_.rows.total() + pitch - 1) / pitch;
  }

  void read_sections() {
    const YamlNode* sections = fields_.find("sections");
    if (const YamlNode* cell = fields_.find("vertical")) {
      if (sections != nullptr) refuse(cell->span, "`vertical` is short for one of `sections`; give only one");
      structure_.sections.push_back({.cell = read_vertical_cell(*cell)});
    }
    if (sections == nullptr) return;
    for (const YamlNode& node : read_items(*sections)) {
      if (structure_.sections.size() == limits::vertical_sections)
        refuse(node.span, fmt::format("a sensor has at most {} sections", limits::vertical_sections));
      const Fields fields(node, {"cell", "cells", "store", "drain", "dump"});
      Structure::Section section{.cell = read_vertical_cell(fields.at("cell"))};
      if (const YamlNode* store = fields.find("store")) section.store = read_flag(*store);
      if (read_items(*sections).size() > 1 || fields.find("cells") != nullptr)
        section.cells = read_count(fields.at("cells"), 2, 4 * limits::sensor_extent);
      section.drain = assign_role_if_given(fields.find("drain"), "drain");
      if (const YamlNode* dump = fields.find("dump")) {
        const Fields keys(*dump, {"gate", "cell"});
        section.dump = assign_role(keys.at("gate"), "dump");
        section.dump_cell =
            read_count(keys.at("cell"), 0, (section.cells > 0 ? section.cells : lit_cells()) - 1);
      }
      if (!structure_.sections.empty() &&
          (structure_.sections.front().cell.size() == 2) != (section.cell.size() == 2))
        refuse(node.span, "either all the sections have two phases, or none has");
      structure_.sections.push_back(std::move(section));
    }
  }

  void count_cells() {
    if (structure_.sections.empty()) {
      if (structure_.rows.total() > 1 || structure_.rows_per_cell() > 1)
        refuse(fields_.at("rows").span, "a sensor with no vertical register has one row",
               "give `vertical` or `sections`");
      return;
    }
    const std::int64_t wanted = lit_cells();
    if (structure_.sections.front().cells == 0) structure_.sections.front().cells = wanted;
    std::int64_t lit = 0;
    for (const Structure::Section& each : structure_.sections) lit += each.store ? 0 : each.cells;
    if (lit != wanted) {
      refuse(
          fields_.at("sections").span,
          fmt::format("the rows need {} cells, but the sections that are not a store have {}", wanted, lit));
    }
  }

  // The place in the cell of the electrode that a gate's charge lands under.
  std::ptrdiff_t landing(const YamlNode& node, const Structure::Condition& gate) const {
    std::ptrdiff_t place = 0;
    for (const Structure::Section& section : structure_.sections) {
      if (section.store) continue;
      for (std::size_t index = 0; index < gate.size(); ++index) {
        if (std::ranges::count(section.cell, gate[index].pin) == 1) continue;
        refuse(node.kind == YamlNode::Kind::list ? node.items[index].span : node.span,
               fmt::format("a readout pin is one electrode of `vertical`, and {} is not", gate[index].pin));
      }
      place = std::ranges::find(section.cell, gate.front().pin) - section.cell.begin();
    }
    return place;
  }

  void read_photodiode_row(const YamlNode& node) {
    const std::int64_t row = structure_.read_gates.empty() ? 0 : structure_.rows_per_cell();
    const YamlNode* either = find_key(node, "any");
    for (const YamlNode& each : either != nullptr ? read_items(*either) : std::span(&node, 1)) {
      if (structure_.read_gates.size() == limits::cell_electrodes)
        refuse(each.span, fmt::format("a cell has at most {} readout gates", limits::cell_electrodes));
      Structure::Condition open = read_condition(each, "read");
      const std::ptrdiff_t place = landing(each, open);
      if (row > 0 && !structure_.sections.empty() &&
          place >= landing(each, structure_.read_gates.back().open) &&
          structure_.read_gates.back().row < row) {
        refuse(each.span,
               "the rows of a cell are listed from the output end, against the order of `vertical`",
               "for one row that needs two pins, write [[V2, V3]]");
      }
      structure_.read_gates.push_back({std::move(open), row});
    }
  }

  void read_drain(const YamlNode& node) {
    if (structure_.read_gates.empty())
      refuse(node.span, "this drain is that of the photodiodes, and there are none", "give it in a section");
    if (node.kind == YamlNode::Kind::text) assign_role(node, "drain");
    structure_.drain = read_condition(node, "high");
  }

  void add_phase(const YamlNode& list, Structure::Register& into) {
    Structure::Pins& phase = into.cell.emplace_back();
    for (const YamlNode& item : read_items(list)) {
      const std::string pin = assign_role(item, "horizontal");
      if (std::ranges::any_of(into.cell, [&](const auto& pins) { return std::ranges::count(pins, pin) > 0; }))
        refuse(item.span, pin + " already has a part in the structure");
      phase.push_back(pin);
    }
  }

  void read_two_phases(const YamlNode& node, Structure::Register& into) {
    const Fields fields(node, {"entry", "other", "last"});
    add_phase(fields.at("entry"), into);
    add_phase(fields.at("other"), into);
    into.entry = {0};
    if (read_choice(fields.at("last"), {"entry", "other"}, "phase") == 1) return;
    std::swap(into.cell[0], into.cell[1]);
    into.entry = {1};
  }

  void read_phases(const Fields& fields, Structure::Register& into) {
    const YamlNode& cell = fields.at("cell");
    for (const YamlNode& phase : read_items(cell)) add_phase(phase, into);
    if (into.cell.size() < 2 || into.cell.size() > limits::cell_electrodes)
      refuse(cell.span, fmt::format("a horizontal cell has 2 to {} phases", limits::cell_electrodes));
    for (const YamlNode& item : read_items(fields.at("entry"))) {
      const std::string& pin = read_clock(item, sensor_).name;
      const auto phase = std::ranges::find_if(
          into.cell, [&](const auto& pins) { return std::ranges::count(pins, pin) > 0; });
      const auto index = static_cast<std::size_t>(phase - into.cell.begin());
      if (phase == into.cell.end()) refuse(item.span, pin + " is not a phase of this register's `cell`");
      if (!into.entry.empty() && index != into.entry.back() + 1)
        refuse(item.span, "the phases that a row drops in under are neighbours, in the order of `cell`");
      into.entry.push_back(index);
      if (into.entry.size() == into.cell.size())
        refuse(item.span, "one phase must be a barrier as a row drops in");
    }
  }

  Structure::OnChipClock read_on_chip_clock(const YamlNode& node) {
    if (!structure_.sections.empty()) refuse(node.span, "only a sensor of one row may clock itself");
    const Fields fields(node, {"clock", "cycles", "runs", "valid"});
    Structure::OnChipClock clock{.pin = assign_role(fields.at("clock"), "clock")};
    if (const YamlNode* cycles = fields.find("cycles"))
      clock.cycles = read_count(*cycles, 1, limits::cell_electrodes);
    if (const YamlNode* runs = fields.find("runs")) clock.runs = read_condition(*runs, "high");
    if (const YamlNode* valid = fields.find("valid")) clock.valid = read_condition(*valid, "high");
    return clock;
  }

  void read_outputs(const Fields& fields, Structure::Register& into) {
    const YamlNode& list = fields.at("output");
    for (const YamlNode& item : read_items(list)) {
      const std::string& pin = read_pin(item, sensor_).name;
      if (!outputs_.insert(pin).second) refuse(item.span, pin + " is already the output of a register");
      into.outputs.push_back({pin});
    }
    if (!structure_.registers.empty() && into.outputs.size() != structure_.registers.front().outputs.size())
      refuse(list.span, "every register has the same number of outputs");
    const YamlNode* mirrored = fields.find("mirrored");
    if (mirrored == nullptr) return;
    for (const YamlNode& item : read_items(*mirrored)) {
      const auto output =
          std::ranges::find(into.outputs, read_pin(item, sensor_).name, &Structure::Output::pin);
      if (output == into.outputs.end()) refuse(item.span, item.text + " is not an output of this register");
      output->mirrored = true;
    }
  }

  void read_register(const YamlNode& node) {
    const std::size_t most = structure_.sections.empty() ? 1 : limits::horizontal_registers;
    if (structure_.registers.size() == most) {
      refuse(node.span, most == 1 ? "a sensor of one row has one register"
                                  : fmt::format("a sensor has at most {} horizontal registers", most));
    }
    const Fields fields(node, {"output", "mirrored", "end", "gates", "cell", "entry", "summing_well", "reset",
                               "drain", "on_chip"});
    Structure::Register added;
    read_outputs(fields, added);
    if (const YamlNode* end = fields.find("end"))
      added.at_last_end = read_choice(*end, {"first", "last"}, "end") == 1;
    const bool is_further =
        std::ranges::count(structure_.registers, added.at_last_end, &Structure::Register::at_last_end) > 0;
    const bool can_move_back = !structure_.sections.empty() && structure_.sections.back().cell.size() > 2;
    if (added.at_last_end && (structure_.registers.empty() || !can_move_back)) {
      refuse(fields.at("end").span,
             "a register at the last end comes after one at the first, and needs sections of three or more "
             "phases");
    }
    // Only the first register at an end may lie right against what feeds it.
    if (is_further || fields.find("gates") != nullptr) {
      if (structure_.sections.empty())
        refuse(fields.at("gates").span, "with one row, the gate is that of `readout`");
      for (const YamlNode& item : read_items(fields.at("gates"))) {
        const std::string pin = assign_role(item, "gate");
        if (std::ranges::count(added.gates, pin) > 0) refuse(item.span, pin + " is listed twice");
        added.gates.push_back(pin);
      }
    }
    const YamlNode* phases = fields.find(fields.find("cell") != nullptr ? "cell" : "entry");
    if (const YamlNode* clock = fields.find("on_chip")) {
      if (phases != nullptr) refuse(phases->span, "a register that the chip clocks has no `cell` or `entry`");
      added.on_chip = read_on_chip_clock(*clock);
    } else if (phases != nullptr || fields_.find("horizontal") == nullptr) {
      read_phases(fields, added);
    } else {
      read_two_phases(fields_.at("horizontal"), added);
    }
    const YamlNode* reset = fields.find("reset");
    added.reset = assign_role_if_given(reset != nullptr ? reset : fields_.find("reset"), "reset");
    added.summing_well = assign_role_if_given(fields.find("summing_well"), "summing well");
    added.drain = assign_role_if_given(fields.find("drain"), "register's drain");
    if (added.on_chip && !(added.reset + added.summing_well + added.drain).empty())
      refuse(node.span, "a register that the chip clocks has no reset gate, summing well or drain");
    structure_.registers.push_back(std::move(added));
  }

  Fields fields_;
  const Sensor& sensor_;
  Structure structure_;
  std::map<std::string, std::string> roles_;
  std::set<std::string> outputs_;
};

}  // namespace

Structure read_structure(const YamlNode& node, const Sensor& sensor) {
  const YamlNode chosen = chosen_layers(node, sensor);
  return StructureReader(chosen, sensor).read();
}

}  // namespace phic
