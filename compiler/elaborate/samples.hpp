#pragma once

#include "compiler/elaborate/context.hpp"

namespace phic::elaborate {

// Fills Design::samples. A fault in these leaves the waveform whole.
void state_samples(Context& context);

}  // namespace phic::elaborate
