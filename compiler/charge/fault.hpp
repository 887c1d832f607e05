#pragma once

#include <cstdint>
#include <optional>

#include "compiler/waveform/levels.hpp"

namespace phic::charge {

// Ticks from the start of something. Unsigned, because where repeats were joined (see Part) times mean
// nothing, and may wrap. So does the tick of an edge that was made before the start, and arrives after it.
using Offset = std::uint64_t;

// The tick of an edge, which reaches the pin somewhat later.
struct Moment {
  int cycle = 0;
  Offset tick = 0;
  PinMask pins = 0;  // whose edge it is

  Moment after(Offset ticks) const { return {cycle, tick + ticks, pins}; }
  Moment on(PinMask others) const { return {cycle, tick, others}; }
};

// What can befall the picture. A mistake often brings later kinds with it; see independent_faults.hpp.
enum class FaultKind : std::uint8_t {
  // These ruin whatever is in a register, so no sweep excuses them.
  no_well,
  flooded,  // every electrode is high
  split,
  blocked,  // the gate after the last electrode is low
  backwards,

  overrun,      // rows remain at the next readout; `amount` shifts are missing
  dumped,       // a drain takes rows that needed `amount` more shifts
  unclocked,    // the horizontal register never moves
  running,      // it moves while a row enters
  leftover,     // rows of an earlier readout are added to a line
  merged,       // `amount` rows make one line
  unbinned,     // a line has only `amount` rows
  short_line,   // a line gets only `amount` pixel clocks
  residue,      // a row lands on charge that needed `amount` more pixel clocks to leave the window
  lost,         // the output is being reset, or is not valid, as `amount` columns arrive
  column_bins,  // `amount` columns make one pixel
  off_range,    // a rail is in state `amount` of SensorGraph::off_range

  // `amount` pixels of a line lack the sample.
  video_unsampled,
  reset_unsampled,
  // `amount` is a SyncFault.
  line_sync,
  frame_sync,

  // Why claimed rows are missing when nothing befell them. Bit n of `amount` is set for row n of a cell.
  drained,
  unread,
  unshifted,

  field_count,   // a cycle has `amount` readouts
  same_pairing,  // only `amount` of the fields differ
};

enum SyncFault : std::uint8_t { sync_missing, sync_inside, sync_extra };

struct Fault {
  FaultKind kind = FaultKind::no_well;
  Moment moment;                // of the first time
  std::optional<Moment> other;  // a second edge that has a part in it
  std::int64_t rows = 0;        // how many it befalls
  std::int64_t first_row = 0;
  std::int64_t last_row = 0;
  std::int64_t amount = 0;
  std::int64_t lines = 1;             // in how many it happens
  std::optional<std::size_t> output;  // the horizontal register, if it happens there
  bool claimed = true;                // if not, it befalls only pixels outside the window
  bool in_flush = false;              // its readout delivers nothing, while others deliver
  Offset readout = 0;                 // when in the cycle that readout is

  bool ruins_register() const { return kind <= FaultKind::backwards; }
  bool is_of_sampling() const { return kind >= FaultKind::video_unsampled && kind <= FaultKind::frame_sync; }
  // No way of working a register's gates makes up for this. Up to `lead` clocks between two rows may be
  // part of their work.
  bool lacks_pixel_clocks(std::int64_t lead) const {
    return kind == FaultKind::unclocked || (kind == FaultKind::short_line && amount > lead);
  }
};

// A well that the ramps make too shallow. It is less than a fault, since the charge may yet arrive.
struct ShallowWell {
  Moment moment;
  double depth = 0;  // as a share of the swing
};

}  // namespace phic::charge
