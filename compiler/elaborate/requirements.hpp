#pragma once

#include "compiler/elaborate/context.hpp"

// What a design asks of itself, and what it waives. A fault in these leaves the waveform whole.
namespace phic::elaborate {

void state_timing_rules(Context& context);
void state_waivers(Context& context);

}  // namespace phic::elaborate
