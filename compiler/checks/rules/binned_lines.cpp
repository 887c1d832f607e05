#include "compiler/checks/rules/binned_lines.hpp"

#include <algorithm>
#include <bit>
#include <limits>

namespace phic::checks {

namespace {

using ClaimFigure = Claim::Term::Figure;

// The claim at the inputs that make one of its figures greatest, or least.
Claim claim_at_extreme(const Design& design, const Claim& claim, ClaimFigure figure, bool greatest) {
  std::vector<std::int64_t> inputs = design.default_binding().inputs;
  for (const Claim::Term& term : claim.terms) {
    const Input& input = design.inputs[term.input];
    if (term.figure == figure) inputs[term.input] = (term.weight > 0) == greatest ? input.most : input.least;
  }
  return claim.at(inputs);
}

// Whether the shifts since a readout pulse tell which row is leaving.
bool shifts_number_rows(const Structure& structure) {
  return !structure.read_gates.empty() && structure.sections.size() == 1 &&
         std::ranges::none_of(structure.registers, &Structure::Register::at_last_end);
}

}  // namespace

std::int64_t largest_row_bin(const Design& design, const Claim& claim) {
  return claim_at_extreme(design, claim, ClaimFigure::bin_rows, true).bin_rows;
}

std::optional<BinnedLines> BinnedLines::find(const Design& design, const Claim& claim, PinId pixel_clock) {
  if (!design.sensor || !design.sensor->structure || claim_fault(claim, *design.sensor)) return std::nullopt;
  const Structure& structure = *design.sensor->structure;
  if (structure.sections.empty()) return std::nullopt;
  const std::optional<PinId> last_electrode = design.find_pin(structure.sections.front().cell.back());
  if (!last_electrode) return std::nullopt;
  const Structure::Register& first = structure.registers.front();
  BinnedLines lines;
  lines.clock_ = pixel_clock;
  lines.last_electrode_ = *last_electrode;
  if (const std::optional<PinId> reset = design.find_pin(first.reset)) lines.reset_ = mask_of(*reset);
  lines.least_bin_ =
      std::max<std::int64_t>(claim_at_extreme(design, claim, ClaimFigure::bin_rows, false).bin_rows, 2);
  lines.most_bin_ = largest_row_bin(design, claim);
  lines.rows_per_cell_ = structure.rows_per_cell();
  if (shifts_number_rows(structure) && !claim.drift_scan) {
    for (const Structure::ReadGate& gate : structure.read_gates) {
      for (const Structure::PinAt& each : gate.open) {
        const std::optional<PinId> pin = design.find_pin(each.pin);
        const std::optional<Level> level = pin ? design.pins[*pin].find_level(each.level) : std::nullopt;
        if (!pin || !level) return std::nullopt;
        lines.read_gates_ |= mask_of(*pin);
        lines.read_levels_[*pin] = *level;
      }
    }
    const auto shift_of = [&](std::int64_t row) {
      return (structure.rows.lead() + row) / lines.rows_per_cell_ + 1;
    };
    lines.first_shift_ =
        shift_of(claim_at_extreme(design, claim, ClaimFigure::first_row, false).rows_of(structure).first);
    lines.last_shift_ =
        shift_of(claim_at_extreme(design, claim, ClaimFigure::last_row, true).rows_of(structure).last);
    if (claim.terms.empty()) lines.row_step_ = claim.row_step;
    const bool is_in_order = first.outputs.size() == 1 && !first.outputs.front().mirrored;
    const Claim widest = claim_at_extreme(design, claim, ClaimFigure::last_column, true);
    lines.line_clocks_ = structure.columns.lead() +
                         (is_in_order ? widest.columns_of(structure).last + 1 : structure.columns.picture);
  }
  if (lines.pack({.progress = lines.last_shift_ + lines.line_clocks_ + 2}) > std::numeric_limits<int>::max())
    return std::nullopt;
  return lines;
}

BinnedLines::State BinnedLines::unpack(int memory) const {
  const std::int64_t counts = memory / 4;
  return {counts / (most_bin_ + 2), counts % (most_bin_ + 2), (memory & 2) != 0, (memory & 1) != 0};
}

std::int64_t BinnedLines::pack(State state) const {
  return (state.progress * (most_bin_ + 2) + state.shifts) * 4 + (state.is_binned ? 2 : 0) +
         (state.in_reset ? 1 : 0);
}

bool BinnedLines::follow(const EdgeContext& context, int& memory) const {
  const load::PinEdge& edge = context.edge();
  State state = unpack(memory);
  bool reads = false;
  if ((mask_of(edge.pin) & read_gates_) != 0 && edge.from == read_levels_[edge.pin]) {
    state = {.progress = 1};
  } else if (state.progress == 0 && counts_rows()) {
    return false;
  } else if (edge.pin == last_electrode_ && edge.from == 0) {
    if (counts_rows() && state.progress <= last_shift_) ++state.progress;
    state.shifts = std::min(state.shifts + 1, most_bin_ + 1);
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
    const auto is_bin = [&](std::int64_t rows) { return rows >= least_bin_ && rows <= most_bin_; };
    const std::int64_t row = (state.progress - 1 - first_shift_) * rows_per_cell_;  // from the window's first
    const bool is_claimed = !counts_rows() || (row >= 0 && row % row_step_ < most_bin_);
    state.is_binned = is_claimed && (is_bin(state.shifts) || is_bin(state.shifts * rows_per_cell_));
    state.shifts = 0;
  }
  const bool reads = state.is_binned && !begins_line && !state.in_reset;
  state.in_reset = false;
  if (state.progress > last_shift_ && ++state.progress > last_shift_ + line_clocks_) state = {};
  return reads;
}

}  // namespace phic::checks
