#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace phic {

// How charge moves through a sensor. Pins go by their library names.
//
//   register - gates - section - section - gates - register
//   (first end)                                  (last end)
//
// An interline part has one section, which photodiodes feed. A full-frame part gathers light in its
// sections, and a frame-transfer part has a store before them. A linear part has no section: its photodiodes
// feed the register.
struct Structure {
  using Pins = std::vector<std::string>;

  // Rows or columns, in the order in which they come out. Buffers see light, but are not picture.
  struct Extent {
    std::int64_t dummy = 0;
    std::int64_t black_before = 0;
    std::int64_t buffer_before = 0;
    std::int64_t picture = 0;
    std::int64_t buffer_after = 0;
    std::int64_t black_after = 0;

    std::int64_t lead() const { return dummy + black_before + buffer_before; }
    std::int64_t total() const { return lead() + picture + buffer_after + black_after; }
    // "16 dummy, 2 black, 659 picture and 31 black"
    std::string in_words() const;
  };

  // Holds while every one of the pins is at its level. An empty one never holds.
  struct PinAt {
    std::string pin;
    std::string level;
  };
  using Condition = std::vector<PinAt>;

  // Empties one row of photodiodes in each cell. The charge lands under the first of its pins.
  struct ReadGate {
    Condition open;
    std::int64_t row = 0;  // of the cell, from the first end. Several gates may read one row.
  };

  // A stretch of the vertical register whose cells share their clocks.
  struct Section {
    // In the order that charge passes them on its way to the first end. Two have a direction built in.
    Pins cell;
    std::int64_t cells = 0;
    bool store = false;  // it has no photosites
    std::string drain;   // empties all of it
    std::string dump;    // empties the last electrode of one cell
    std::int64_t dump_cell = 0;
  };

  struct Output {
    std::string pin;
    bool mirrored = false;  // its last column comes out first
  };

  // A register that the chip clocks by itself.
  struct OnChipClock {
    std::string pin;
    std::int64_t cycles = 1;  // falls of the pin to an element
    Condition runs;           // if given, only while this holds
    Condition valid;          // if given, the output shows an element only while this holds
  };

  // A horizontal register. Its parts lie side by side and share their clocks, each with an output.
  struct Register {
    std::vector<Output> outputs;  // from the first column on
    bool at_last_end = false;  // the first at an end is fed by the sections, and each other by the one before
    Pins gates;                // that a row passes on its way in, in order
    std::vector<Pins> cell;    // the phases, up to the last before the output; none if `on_chip`
    std::vector<std::size_t> entry;  // the phases that a row drops in under
    std::string summing_well;        // takes the place of the last electrode
    std::string reset;               // clears the output node
    std::string drain;               // empties the register
    std::optional<OnChipClock> on_chip;
  };

  Extent rows;
  Extent columns;                    // of each output
  std::vector<std::string> mosaic;   // the filters from the first picture row on: {"GB", "RG"}; or none
  std::vector<Section> sections;     // from the first end
  std::vector<ReadGate> read_gates;  // with none, light gathers in the sections themselves
  Condition drain;                   // empties the photodiodes
  std::vector<Register> registers;   // all with as many outputs

  std::string inferred;         // what the datasheet does not say, in words
  bool gates_inferred = false;  // the registers' gates may work otherwise, so their faults are warnings

  std::int64_t rows_per_cell() const { return read_gates.empty() ? 1 : read_gates.back().row + 1; }
  // Of the whole picture.
  std::int64_t width() const { return columns.picture * std::ssize(registers.front().outputs); }
  // The picture's column that is the nth of the picture to leave an output.
  std::int64_t column_of(const Register& each, std::size_t output, std::int64_t nth) const;
  // A picture may be read without ever moving this pin: a drain, or what serves only a further register.
  bool is_optional(const std::string& pin) const;
};

}  // namespace phic
