#pragma once

#include <set>

#include "compiler/design/design.hpp"

namespace phic::program {

// The values of the inputs and triggers at which a target's output is compared with the waveform.
std::set<Binding> bindings_to_try(const Design& design);

}  // namespace phic::program
