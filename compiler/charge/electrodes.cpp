#include "compiler/charge/electrodes.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::charge {
namespace {

PinMask pins_at_levels(const std::array<PinMask, max_levels>& wanted, Levels levels) {
  const auto [ones, twos] = levels;
  return (wanted[0] & ~ones & ~twos) | (wanted[1] & ones & ~twos) | (wanted[2] & ~ones & twos) |
         (wanted[3] & ones & twos);
}

struct PinFinder {
  const Design& design;
  bool all_found = true;

  PinMask one(const std::string& name) {
    const std::optional<PinId> pin = design.find_pin(name);
    all_found = all_found && (pin || name.empty());
    return pin ? mask_of(*pin) : 0;
  }

  PinMask every(const OldStructure::Pins& names) {
    PinMask pins = 0;
    for (const std::string& name : names) pins |= one(name);
    return pins;
  }
};

void find_vertical_electrodes(const OldStructure& structure, PinFinder& find, Electrodes& found) {
  for (const std::string& name : structure.vertical) found.cell.push_back(find.one(name));
  std::ranges::reverse(found.cell);
  found.vertical = find.every(structure.vertical);
  for (const OldStructure::Pins& pins : structure.readout) {
    const auto home = std::ranges::find(found.cell, find.one(pins.front()));
    found.read_gates.push_back({find.every(pins), home - found.cell.begin()});
  }
  for (const OldStructure::Register& each : structure.registers) {
    std::vector<PinMask>& gates = found.gates.emplace_back();
    for (const std::string& name : each.gates) gates.push_back(find.one(name));
    found.vertical |= find.every(each.gates);
    found.exits |= gates.empty() ? found.cell.front() : gates.back();
  }
}

}  // namespace

PinMask Electrodes::high(Levels levels) const { return pins_at_levels(high_at, levels); }

unsigned Electrodes::reading(Levels levels) const {
  const PinMask at_read = pins_at_levels(read_at, levels);
  unsigned open = 0;
  for (std::size_t gate = 0; gate < read_gates.size(); ++gate) {
    if ((read_gates[gate].pins & ~at_read) == 0) open |= 1U << gate;
  }
  return open;
}

std::size_t Electrodes::gate_of_row(std::int64_t row) const {
  return static_cast<std::size_t>((structure->rows.lead() + row) % rows_per_cell());
}

std::int64_t Electrodes::home_of_row(std::int64_t row) const {
  return (structure->rows.lead() + row) / rows_per_cell() * phases() + read_gates[gate_of_row(row)].electrode;
}

std::optional<Electrodes> find_electrodes(const Design& design) {
  if (!design.sensor || !design.sensor->old_structure) return std::nullopt;
  const OldStructure& structure = *design.sensor->old_structure;
  PinFinder find{design};
  Electrodes found{.structure = &structure,
                   .entry_phase = find.every(structure.entry_phase),
                   .other_phase = find.every(structure.other_phase),
                   .reset = find.one(structure.reset),
                   .drain = find.one(structure.drain)};
  find_vertical_electrodes(structure, find, found);
  if (!find.all_found) return std::nullopt;

  for (std::size_t index = 0; index < design.pins.size(); ++index) {
    const PinMask pin = mask_of(static_cast<PinId>(index)) & found.all();
    if (const auto high = design.pins[index].find_level("high")) found.high_at.at(*high) |= pin;
    if (const auto read = design.pins[index].find_level("read")) {
      found.high_at.at(*read) |= pin;
      found.read_at.at(*read) |= pin;
    }
  }
  return found;
}

Claim::Window claimed_rows(const Claim& claim, const OldStructure& structure) {
  return claim.rows.value_or(Claim::Window{0, structure.rows.picture - 1});
}

Claim::Window claimed_columns(const Claim& claim, const OldStructure& structure) {
  return claim.columns.value_or(Claim::Window{0, structure.columns.picture - 1});
}

}  // namespace phic::charge
