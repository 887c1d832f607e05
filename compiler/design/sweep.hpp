#pragma once

#include <string>
#include <vector>

#include "compiler/design/design.hpp"

namespace phic::inline design {

// The defaults; each input at its least and its most with the others at their defaults; all at their least;
// all at their most; all halfway. None comes twice, and each `repeat until` plays once.
std::vector<Binding> input_sweep(const Design& design);

// "drains = 520 and gap = 0".
std::string describe_inputs(const Design& design, const Binding& binding);

}  // namespace phic::inline design
