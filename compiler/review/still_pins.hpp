#pragma once

#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::review {

// The warning `still-pin`, for each driven pin of the sensor that neither the start-up nor any mode moves.
// Signals and optional pins get a note, since a spare line or an unused shutter is held still on purpose.
Diagnostics check_still_pins(const Design& design);

}  // namespace phic::review
