#pragma once

#include <vector>

#include "compiler/checks/limit.hpp"

namespace phic::checks {

// For limits that no mode gave anything to compare with: the warning `unused` at each such `require`, and one
// note for all of the datasheet's, which a right design may never meet.
Diagnostics unused_limit_findings(const Design& design, const std::vector<const Limit*>& limits);

}  // namespace phic::checks
