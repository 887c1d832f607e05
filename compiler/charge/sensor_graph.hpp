#pragma once

#include <array>
#include <optional>
#include <vector>

#include "compiler/design/design.hpp"

namespace phic::charge {

// A Structure::Condition, on one design's pins.
struct PinCondition {
  PinMask pins = 0;
  Levels levels;

  bool holds(Levels now) const { return pins != 0 && (now.differences(levels) & pins) == 0; }
};

// A sensor's structure, in terms of one design's pins. A mask is 0 for what the sensor does not have.
//
// The electrodes of the vertical register are numbered from 0 at the first end, through all the sections.
struct SensorGraph {
  struct Section {
    std::vector<PinMask> cell;  // from the first end up, so against the order of Structure::Section::cell
    std::int64_t first = 0;     // electrode
    std::int64_t cells = 0;
    bool store = false;
    PinMask pins = 0;  // of `cell`
    PinMask drain = 0;
    PinMask dump = 0;
    std::int64_t dump_electrode = 0;

    std::int64_t phases() const { return std::ssize(cell); }
    std::int64_t end() const { return first + cells * phases(); }
  };

  struct ReadGate {
    PinCondition open;
    std::int64_t row = 0;  // of the cell
    PinMask landing = 0;   // the electrode that takes the charge
  };

  struct Register {
    bool at_last_end = false;
    std::optional<std::size_t> fed_by;  // another register; if empty, the sections or the photodiodes
    std::vector<PinMask> gates;
    std::vector<PinMask> cell;  // in the order that charge passes them. With two, the direction is built in.
    PinMask phases = 0;         // of `cell`
    PinMask entry = 0;          // of `cell`
    PinMask summing_well = 0;
    PinMask reset = 0;
    PinMask drain = 0;
    PinMask exit = 0;  // the last electrode or gate that a row passes on its way in
    // If the chip clocks the register: `cell` is empty, and `phases` is that clock.
    std::int64_t clocks_per_pixel = 1;
    PinCondition runs;
    PinCondition valid;
  };

  // An edge that the design declares with `sample`.
  struct Strobe {
    Sample::Kind kind = Sample::Kind::video;
    PinId pin = 0;
    bool rises = true;
  };

  const Structure* structure = nullptr;
  std::vector<Section> sections;
  std::vector<ReadGate> read_gates;
  PinCondition drain;  // of the photodiodes
  std::vector<Register> registers;
  std::vector<Strobe> strobes;

  std::vector<PinCondition> off_range;  // levels at which a switched rail is outside its operating range

  // With no photodiodes: the clocks and the drains of the sections in which light gathers.
  PinMask lit = 0;
  PinMask lit_drains = 0;
  PinMask vertical = 0;  // the sections' and the gates' pins, and those of the read gates
  PinMask all = 0;
  std::array<PinMask, max_levels> high_at{};  // the pins for which each level is `high` or `read`

  // The pins that hold a well open.
  PinMask high(Levels levels) const;
  // Bit n is set if read_gates[n] is open.
  unsigned reading(Levels levels) const;
  bool samples(Sample::Kind kind) const;
  // Whether the edges between these levels take such a sample.
  bool is_sampled(Sample::Kind kind, Levels before, Levels after) const;
  // The pixel clocks that take a line through a register.
  std::int64_t line_clocks() const { return structure->columns.total() * registers.front().clocks_per_pixel; }
  // After so many, nothing more can happen to it. The last bin may be filled up with overscan.
  std::int64_t line_capacity() const { return 2 * line_clocks() + 2; }
  // Beyond the ends, the clocks are taken to go on as they are.
  const Section& section_at(std::int64_t electrode) const {
    auto section = sections.begin();
    while (section + 1 != sections.end() && electrode >= section->end()) ++section;
    return *section;
  }
  bool is_two_ended() const;
  bool is_two_phase() const { return !sections.empty() && sections.front().phases() == 2; }
};

// Empty if the design has no sensor with a structure, or leaves one of its pins undriven.
std::optional<SensorGraph> find_sensor_graph(const Design& design);

}  // namespace phic::charge
