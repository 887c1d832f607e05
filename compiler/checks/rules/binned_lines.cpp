#include "compiler/checks/rules/binned_lines.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace phic::checks {

std::optional<BinnedLines> BinnedLines::find(const Design& design, const Claim& claim, PinId pixel_clock) {
  if (!design.sensor || !design.sensor->old_structure) return std::nullopt;
  const OldStructure& structure = *design.sensor->old_structure;
  const std::optional<PinId> last_electrode = design.find_pin(structure.vertical.back());
  if (!last_electrode) return std::nullopt;

  BinnedLines lines;
  lines.clock_ = pixel_clock;
  lines.last_electrode_ = *last_electrode;
  for (const std::vector<std::string>& gate : structure.readout) {
    for (const std::string& name : gate) {
      const std::optional<PinId> pin = design.find_pin(name);
      const std::optional<Level> level = pin ? design.pins[*pin].find_level("read") : std::nullopt;
      if (!pin || !level) return std::nullopt;
      lines.read_gates_ |= mask_of(*pin);
      lines.read_levels_[*pin] = *level;
    }
  }
  if (const std::optional<PinId> reset = design.find_pin(structure.reset)) lines.reset_ = mask_of(*reset);

  const Claim::Window rows = claim.rows.value_or(Claim::Window{0, structure.rows.picture - 1});
  const Claim::Window columns = claim.columns.value_or(Claim::Window{0, structure.columns.picture - 1});
  if (rows.last >= structure.rows.picture || columns.last >= structure.columns.picture ||
      claim.bin_rows > structure.rows.picture)
    return std::nullopt;
  lines.bin_rows_ = claim.bin_rows;
  lines.rows_per_cell_ = std::ssize(structure.readout);
  lines.first_shift_ = (structure.rows.lead() + rows.first) / lines.rows_per_cell_ + 1;
  lines.last_shift_ = (structure.rows.lead() + rows.last) / lines.rows_per_cell_ + 1;
  lines.line_clocks_ = structure.columns.lead() + columns.last + 1;
  if (lines.pack({.progress = lines.last_shift_ + lines.line_clocks_ + 2}) > std::numeric_limits<int>::max())
    return std::nullopt;
  return lines;
}

BinnedLines::State BinnedLines::unpack(int memory) const {
  const std::int64_t counts = memory / 4;
  return {counts / (bin_rows_ + 2), counts % (bin_rows_ + 2), (memory & 2) != 0, (memory & 1) != 0};
}

std::int64_t BinnedLines::pack(State state) const {
  return (state.progress * (bin_rows_ + 2) + state.shifts) * 4 + (state.is_binned ? 2 : 0) +
         (state.in_reset ? 1 : 0);
}

bool BinnedLines::follow(const EdgeContext& context, int& memory) const {
  const load::PinEdge& edge = context.edge();
  State state = unpack(memory);
  bool reads = false;
  if ((mask_of(edge.pin) & read_gates_) != 0 && edge.from == read_levels_[edge.pin]) {
    state = {.progress = 1};
  } else if (state.progress == 0) {
    return false;
  } else if (edge.pin == last_electrode_ && edge.from == 0) {
    if (state.progress <= last_shift_) ++state.progress;
    state.shifts = std::min(state.shifts + 1, bin_rows_ + 1);
  } else if (mask_of(edge.pin) == reset_) {
    state.in_reset = false;
  } else if (edge.pin == clock_ && edge.rises()) {
    reads = clock_pixel(state);
  } else if (edge.pin == clock_ && reset_ != 0) {
    state.in_reset = context.levels_before()[static_cast<PinId>(std::countr_zero(reset_))] != 0;
  }
  memory = static_cast<int>(pack(state));
  return reads;
}

bool BinnedLines::clock_pixel(State& state) const {
  const bool begins_line = state.shifts > 0;
  if (begins_line) {
    // Rows may be summed in the vertical register too, so that one shift brings a whole cell.
    const bool is_one_bin = state.shifts == bin_rows_ || state.shifts * rows_per_cell_ == bin_rows_;
    state.is_binned = is_one_bin && state.progress > first_shift_;
    state.shifts = 0;
  }
  const bool reads = state.is_binned && !begins_line && !state.in_reset;
  state.in_reset = false;
  if (state.progress > last_shift_ && ++state.progress > last_shift_ + line_clocks_) state = {};
  return reads;
}

}  // namespace phic::checks
