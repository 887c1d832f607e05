#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sensors/structure.hpp"

namespace phic {

// How charge moves through an interline sensor. Pins go by their library names.
struct OldStructure {
  // Rows or columns, in the order in which they come out.
  struct Extent {
    std::int64_t dummy = 0;
    std::int64_t black_before = 0;
    std::int64_t picture = 0;
    std::int64_t black_after = 0;

    std::int64_t lead() const { return dummy + black_before; }
    std::int64_t total() const { return lead() + picture + black_after; }
  };

  // A horizontal register. The first is fed by the vertical register, and each other by the one before it.
  struct Register {
    std::string output;
    std::vector<std::string> gates;  // that a row passes on its way in, in order
  };

  using Pins = std::vector<std::string>;

  Extent rows;
  Extent columns;
  std::vector<std::string> mosaic;  // the filters from the first picture row on: {"GB", "RG"}; or none

  // The electrodes of one cell of the vertical register, in the order that charge passes them.
  Pins vertical;
  // For each row of a cell, the one nearest the output first: the pins that must all be at `read` to empty
  // its photodiodes. The charge lands under the first of them.
  std::vector<Pins> readout;

  // The two horizontal phases. A row drops in under `entry_phase`.
  Pins entry_phase;
  Pins other_phase;
  bool entry_phase_is_last = true;  // a pixel reaches the output when the last phase falls
  std::vector<Register> registers;

  std::string reset;  // clears the output node; may be empty
  std::string drain;  // empties the photodiodes; may be empty

  std::string inferred;         // what the datasheet does not say, in words
  bool gates_inferred = false;  // the registers' gates may work otherwise, so their faults are warnings
};

// Empty unless the sensor is interline.
inline std::optional<OldStructure> old_structure_of(const Structure& s) {
  if (s.sections.size() != 1 || s.read_gates.empty() || s.sections[0].cell.size() < 3 ||
      s.registers[0].cell.size() != 2 || s.registers[0].outputs.size() > 1)
    return std::nullopt;
  const auto extent = [](const Structure::Extent& e) {
    return OldStructure::Extent{e.dummy, e.black_before, e.picture, e.black_after};
  };
  const Structure::Register& r = s.registers[0];
  OldStructure o{.rows = extent(s.rows),
                 .columns = extent(s.columns),
                 .mosaic = s.mosaic,
                 .vertical = s.sections[0].cell,
                 .entry_phase = r.cell[r.entry[0]],
                 .other_phase = r.cell[1 - r.entry[0]],
                 .entry_phase_is_last = r.entry[0] == 1,
                 .reset = r.reset,
                 .drain = s.drain.empty() ? "" : s.drain[0].pin,
                 .gates_inferred = s.gates_inferred};
  for (const auto& gate : s.read_gates) {
    o.readout.emplace_back();
    for (const auto& at : gate.open) o.readout.back().push_back(at.pin);
  }
  for (const auto& each : s.registers) o.registers.push_back({each.outputs[0].pin, each.gates});
  return o;
}

}  // namespace phic
