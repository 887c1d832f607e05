#pragma once

#include <set>

#include "compiler/design/design.hpp"

// Values of the inputs for work that has no extreme to look for, such as comparing a table with the waveform.
namespace phic::inputs {

Binding all_at_least(const Design& design);
Binding all_at_most(const Design& design);

// The defaults, every mix of the ends of the inputs that some mode reads, and each such input at and next to
// its ends. Triggers come both at once and late.
std::set<Binding> test_points(const Design& design);

}  // namespace phic::inputs
