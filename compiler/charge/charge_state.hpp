#pragma once

#include <optional>
#include <vector>

#include "compiler/charge/event.hpp"

// Where the picture's charge is. Dummy and black pixels hold none, so they do not appear.
namespace phic::charge {

struct Moment {
  int cycle = 0;
  Offset tick = 0;
  PinMask pins = 0;  // whose edge it is

  Moment after(Offset ticks) const { return {cycle, tick + ticks, pins}; }
};

// The rows that one read gate put into the vertical register. Every cell has the same wells, so they
// travel as one, a cell apart.
struct PacketColumn {
  std::int64_t row = 0;  // in the first packet
  std::int64_t packets = 0;
  std::int64_t front = 0;                     // that packet's first electrode, counted from the output end
  std::int64_t width = 1;                     // in electrodes
  std::int64_t retreat = 0;                   // half electrodes behind the furthest point that it has reached
  bool leftover = false;                      // a later readout has begun
  bool split = false;                         // it is spoilt, and only the front of each packet is followed
  NotCompared<std::optional<Moment>> merged;  // when it first shared its wells with another

  bool operator==(const PacketColumn&) const = default;
};

// Rows that have left the vertical register and become one.
struct MergedRow {
  std::int64_t rows = 0;
  std::int64_t claimed = 0;  // how many of them the mode claims
  std::int64_t lowest = 0;
  std::int64_t highest = 0;
  bool leftover = false;           // some are from an earlier readout
  bool leads = false;              // one is the first claimed row of its readout
  NotCompared<std::size_t> field;  // that readout
  NotCompared<std::optional<Moment>> merged;

  bool operator==(const MergedRow&) const = default;
};

// A load in a horizontal register.
struct ScanLine {
  struct Clocked {
    const Burst* burst = nullptr;
    NotCompared<Moment> start;
    bool operator==(const Clocked&) const = default;
  };

  MergedRow load;
  std::int64_t start = 0;     // how many stages were already out as it came in
  std::int64_t position = 0;  // and how many are now
  std::int64_t residue = 0;   // the stages, from the first, that still held older charge as it came in
  bool entering = true;       // the electrode that it came over is still high
  bool advanced = false;
  bool smeared = false;           // the register moved while it was entering
  std::int64_t early_clocks = 0;  // how many pixel clocks came meanwhile
  std::vector<Clocked> bursts;
  NotCompared<Moment> dropped;
  NotCompared<Moment> smeared_at;

  bool operator==(const ScanLine&) const = default;
};

struct RegisterState {
  std::vector<MergedRow> gates;  // under each gate on the way in
  std::optional<ScanLine> line;
  std::int64_t residue = 0;  // pixels to come out before the charge of earlier lines is gone

  bool operator==(const RegisterState&) const = default;
};

struct ChargeState {
  std::vector<PacketColumn> trains;
  std::vector<RegisterState> registers;
  bool awaits_lead = false;        // no claimed row of the latest readout has left the vertical register
  NotCompared<std::size_t> field;  // the latest readout

  bool operator==(const ChargeState&) const = default;
};

}  // namespace phic::charge
