#pragma once

#include "compiler/design/design.hpp"

namespace phic::capture {

// The last cycle of a recorded design, if it ends with two that set the same levels in turn and last about so
// many ticks. Null if it does not.
const Node* last_steady_cycle(Design& recorded, Ticks about);

}  // namespace phic::capture
