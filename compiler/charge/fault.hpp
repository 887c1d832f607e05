#pragma once

#include "compiler/charge/charge_state.hpp"

namespace phic::charge {

// What can befall the picture. A mistake often brings later kinds with it; see independent_faults.hpp.
enum class FaultKind {
  // These ruin whatever is in the vertical register, so no sweep excuses them.
  no_well,
  flooded,  // every electrode is high
  split,
  blocked,  // the gate after the last electrode is low
  backwards,

  overrun,      // rows remain at the next readout; `amount` shifts are missing
  unclocked,    // the horizontal register never moves
  running,      // it moves while a row enters
  leftover,     // rows of an earlier readout are added to a line
  merged,       // `amount` rows make one line
  unbinned,     // a line has only `amount` rows
  short_line,   // a line gets only `amount` pixel clocks
  residue,      // `amount` columns land on charge that was left in the horizontal register
  lost,         // the output is being reset as `amount` columns arrive
  column_bins,  // `amount` columns make one pixel

  // Why claimed rows are missing when nothing befell them. Bit n of `amount` is set for read gate n.
  drained,
  unread,
  unshifted,

  field_count,   // a cycle has `amount` readouts
  same_pairing,  // only `amount` of the fields differ
};

struct Fault {
  FaultKind kind = FaultKind::no_well;
  Moment moment;                // of the first time
  std::optional<Moment> other;  // a second edge that has a part in it
  std::int64_t rows = 0;        // how many it befalls
  std::int64_t first_row = 0;
  std::int64_t last_row = 0;
  std::int64_t amount = 0;
  bool claimed = true;    // if not, it befalls only pixels outside the window
  bool in_flush = false;  // its readout delivers nothing, while others deliver
  Offset readout = 0;     // when in the cycle that readout is

  bool ruins_register() const { return kind <= FaultKind::backwards; }
  // No way of working a register's gates makes up for this. Up to `lead` clocks between two rows may be
  // part of their work.
  bool lacks_pixel_clocks(std::int64_t lead) const {
    return kind == FaultKind::unclocked || (kind == FaultKind::short_line && amount > lead);
  }
};

}  // namespace phic::charge
