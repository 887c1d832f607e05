#pragma once

#include <optional>
#include <vector>

#include "compiler/charge/event.hpp"

// Where the picture's charge is. Dummy and black pixels hold none, so they do not appear. Rows count from the
// picture's first, so the buffer rows before it are negative.
namespace phic::charge {

// Rows in one section of the vertical register. Every cell has the same wells, so they travel as one, a cell
// apart.
struct PacketColumn {
  std::int64_t row = 0;    // the first, in the first packet
  std::int64_t depth = 1;  // the rows in each packet, which met where two sections join
  std::int64_t packets = 0;
  std::int64_t front = 0;                     // the first packet's first electrode
  std::int64_t width = 1;                     // in electrodes
  std::int64_t retreat = 0;                   // half electrodes behind the furthest point that it has reached
  bool leftover = false;                      // a later readout has begun
  bool split = false;                         // it is spoilt, and only the front of each packet is followed
  std::optional<FaultKind> ruin;              // that is not yet in the ledger
  NotCompared<std::optional<Moment>> merged;  // when it first shared its wells with another

  bool operator==(const PacketColumn&) const = default;
};

// Rows that have left the vertical register and become one.
struct MergedRow {
  std::int64_t rows = 0;
  std::int64_t claimed = 0;  // how many of them the mode claims
  std::int64_t lowest = 0;
  std::int64_t highest = 0;
  bool leftover = false;                      // some are from an earlier readout
  bool leads = false;                         // one is the first claimed row of its readout
  NotCompared<std::size_t> field;             // that readout
  bool trails = false;                        // one is the last to leave by its end of a two-ended sensor
  NotCompared<std::optional<Moment>> merged;  // when they became more than the mode bins

  void add(const MergedRow& more, const Moment& moment, std::int64_t bin_rows);
  bool operator==(const MergedRow&) const = default;
};

// A load in a horizontal register. Positions are in pixel clocks.
struct ScanLine {
  struct Clocked {
    const Track* track = nullptr;
    NotCompared<Moment> start;

    bool operator==(const Clocked&) const = default;
  };
  // Something that befell the line, which the ledger judges with the rest.
  struct Mishap {
    FaultKind kind = FaultKind::no_well;
    std::int64_t amount = 0;
    NotCompared<Moment> moment;

    bool operator==(const Mishap&) const = default;
  };

  MergedRow load;
  std::int64_t start = 0;     // how many stages were already out as it came in
  std::int64_t position = 0;  // and how many are now
  std::int64_t residue = 0;   // the stages, from the first, that still held older charge as it came in
  bool entering = true;       // the electrode that it came over is still high
  bool advanced = false;
  bool entry_shut = false;        // it dropped in with the entry phase low
  bool smeared = false;           // the register moved while it was entering
  std::int64_t empty_shifts = 0;  // since it came in; counted only with no photodiodes
  std::int64_t early_clocks = 0;  // how many pixel clocks came meanwhile
  std::vector<Clocked> bursts;
  std::optional<PixelFate> last;  // of the last pixel to have left
  std::vector<Mishap> mishaps;    // one of each kind
  NotCompared<Moment> dropped;
  NotCompared<Moment> smeared_at;

  void add_mishap(FaultKind kind, const Moment& moment, std::int64_t amount = 0);
  bool operator==(const ScanLine&) const = default;
};

struct RegisterState {
  std::vector<MergedRow> gates;  // under each gate on the way in
  std::optional<ScanLine> line;
  std::int64_t residue = 0;  // pixels to come out before the charge of earlier lines is gone

  // Since the last claimed line began to come out. Those before the first one are not known.
  int line_syncs = 1;  // up to 2
  bool frame_sync = true;
  std::int64_t unsynced_readouts = 0;
  bool awaits_lead = true;  // no claimed line of the latest readout has begun to come out

  bool operator==(const RegisterState&) const = default;
};

struct ChargeState {
  std::vector<PacketColumn> trains;
  std::vector<RegisterState> registers;

  // Of the latest readout:
  NotCompared<std::size_t> field;
  unsigned rows_read = 0;    // bit n is set for row n of a cell
  bool rows_left = false;    // the vertical register
  bool awaits_lead = false;  // no claimed row has
  bool spoilt = false;       // a claimed row has been lost; kept only with no photodiodes
  Ticks exposure = 0;        // likewise
  bool may_pause = false;    // see Pauses::after

  bool operator==(const ChargeState&) const = default;
};

}  // namespace phic::charge
