#pragma once

#include "backends/pictures/draw/view.hpp"

// Where findings lie in a waveform.
namespace phic::pictures::draw {

// The errors and warnings, waived or not, numbered from 1. Ticks count from reset, and are empty for a
// finding whose time is that of a run with another binding.
std::vector<Marker> all_markers(const Design& design, const Binding& binding, const Diagnostics& findings);

// The mode in which a finding arose; the first if it names none.
const Mode& mode_of(const Design& design, const Diagnostic& finding);

// Whether the finding points at a chart's row that is played in `node`.
bool points_at_row_of(const Diagnostic& finding, const Node* node);

}  // namespace phic::pictures::draw
