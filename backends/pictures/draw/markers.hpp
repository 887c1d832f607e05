#pragma once

#include "backends/pictures/draw/view.hpp"

// Where findings and blocks lie in a waveform.
namespace phic::pictures::draw {

// The errors and warnings, waived or not, numbered from 1. Ticks count from reset, and are empty for a
// finding whose time is that of a run with another binding.
std::vector<Marker> all_markers(const Design& design, const Binding& binding, const Diagnostics& findings);

// The mode in which a finding arose; the first if it names none.
const Mode& mode_of(const Design& design, const Diagnostic& finding);

// How far `tick` of `node` is into a play of `block`, if it is in one.
std::optional<Ticks> offset_in_block(const Node* node, Ticks tick, const Node* block);

// Whether the finding points at a chart's row that is played in `node`.
bool points_at_row_of(const Diagnostic& finding, const Node* node);

// The start of a typical play of `block`: the first, but in a repeat's second pass.
std::optional<Ticks> typical_play(const Node* node, const Node* block);

}  // namespace phic::pictures::draw
