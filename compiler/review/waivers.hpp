#pragma once

#include <vector>

#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::review {

// Gives each finding that a waiver covers its reason. Returns the waivers that covered none.
std::vector<Waiver> apply_waivers(const std::vector<Waiver>& waivers, Diagnostics& findings);

// The warning for one of those. `findings` are all of the design's, to show what it may have meant.
Diagnostic unused_waiver(const Waiver& waiver, const Diagnostics& findings);

// A note for each waiver that only says again what an earlier one does, so that its reason is never shown.
Diagnostics repeated_waivers(const std::vector<Waiver>& waivers);

}  // namespace phic::review
