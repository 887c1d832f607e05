#pragma once

#include "compiler/charge/follow.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::charge {

// Whether the mode would have no fault if every edge reached its pin at its tick.
bool is_right_without_delays(const Design& design, const PinDelays& delays, const Mode& mode,
                             const ModeEntry& entry, const Binding& binding);

// For a finding of such a mode: names the two pins whose delays differ most, of its own and their rivals.
void blame_delays(const Design& design, const PinDelays& delays, Diagnostic& finding);

}  // namespace phic::charge
