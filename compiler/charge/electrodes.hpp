#pragma once

#include <array>
#include <optional>
#include <vector>

#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::charge {

// A sensor's structure, in terms of one design's pins.
struct Electrodes {
  struct ReadGate {
    PinMask pins = 0;
    std::int64_t electrode = 0;  // index into `cell`
  };

  const OldStructure* structure = nullptr;
  std::vector<PinMask> cell;                // the vertical electrodes, from the output end up
  std::vector<ReadGate> read_gates;         // one for each row of a cell
  std::vector<std::vector<PinMask>> gates;  // on the way into each horizontal register
  PinMask vertical = 0;                     // `cell` and `gates`
  PinMask exits = 0;                        // the last electrode before each horizontal register
  PinMask entry_phase = 0;
  PinMask other_phase = 0;
  PinMask reset = 0;
  PinMask drain = 0;
  std::array<PinMask, max_levels> high_at{};  // the pins for which each level is `high` or `read`
  std::array<PinMask, max_levels> read_at{};

  PinMask all() const { return vertical | entry_phase | other_phase | reset | drain; }
  // The pins that hold a well open.
  PinMask high(Levels levels) const;
  // Bit n is set if read_gates[n] is open.
  unsigned reading(Levels levels) const;

  std::int64_t phases() const { return std::ssize(cell); }
  std::int64_t rows_per_cell() const { return std::ssize(read_gates); }
  std::size_t gate_of_row(std::int64_t row) const;
  // The electrode that a picture row is read to, counted from the output end of the vertical register.
  std::int64_t home_of_row(std::int64_t row) const;
};

// Empty if the design has no sensor with a structure, or leaves one of its pins undriven.
std::optional<Electrodes> find_electrodes(const Design& design);

// The claim's windows, or else the whole picture.
Claim::Window claimed_rows(const Claim& claim, const OldStructure& structure);
Claim::Window claimed_columns(const Claim& claim, const OldStructure& structure);

}  // namespace phic::charge
