#pragma once

#include "compiler/elaborate/context.hpp"

namespace phic::elaborate {

// Fills Design::probes. The lines must be wired.
void state_probes(Context& context);

}  // namespace phic::elaborate
