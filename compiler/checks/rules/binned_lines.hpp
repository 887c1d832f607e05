#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>

#include "compiler/checks/monitor.hpp"

namespace phic::checks {

// Over all values of the inputs.
std::int64_t largest_row_bin(const Design& design, const Claim& claim);

// Tells the pixel clocks that read a line of summed rows from those that only flush the register, for one
// claim.
//
// It counts the shifts since the readout pulse, to know when claimed rows are leaving the vertical register.
// A line is binned if as many shifts as the claim says came before it with no pixel clock between them. It
// lasts until the next shift; the last one, until its claimed columns are out. A clock during which the reset
// gate stays high reads nothing.
//
// If inputs set the claim, any of its bins counts, anywhere that its window can lie. If the shifts cannot
// tell which row is leaving, as with no readout pulse, every row is taken to be claimed.
class BinnedLines {
 public:
  // Empty if the sensor's file and the design do not say enough.
  static std::optional<BinnedLines> find(const Design& design, const Claim& claim, PinId pixel_clock);

  // Whose edges follow() must be given.
  PinMask pins() const { return mask_of(clock_) | mask_of(last_electrode_) | read_gates_ | reset_; }
  // True for a rise of the pixel clock that ends a period of a binned line. `memory` is a monitor's.
  bool follow(const EdgeContext& context, int& memory) const;

  auto operator<=>(const BinnedLines&) const = default;

 private:
  struct State {
    // 0 with no picture in the sensor; else 1 + the shifts since the readout, and from `last_shift_` on, +
    // the pixel clocks since then.
    std::int64_t progress = 0;
    std::int64_t shifts = 0;  // since the last pixel clock, up to one more than a bin
    bool is_binned = false;   // the line in the horizontal register
    bool in_reset = false;    // the reset gate has been high since the pixel clock fell
  };

  bool counts_rows() const { return read_gates_ != 0; }
  State unpack(int memory) const;
  std::int64_t pack(State state) const;
  bool clock_pixel(State& state) const;

  PinId clock_ = 0;
  PinId last_electrode_ = 0;
  PinMask read_gates_ = 0;
  PinMask reset_ = 0;
  std::array<Level, max_pins> read_levels_{};
  std::int64_t least_bin_ = 2;
  std::int64_t most_bin_ = 2;
  std::int64_t row_step_ = 1;
  std::int64_t rows_per_cell_ = 1;
  std::int64_t first_shift_ = 0;  // which brings the first claimed row, counted from 1
  std::int64_t last_shift_ = 0;
  std::int64_t line_clocks_ = 0;  // until the last claimed column is out
};

}  // namespace phic::checks
