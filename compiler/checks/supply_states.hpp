#pragma once

#include <utility>
#include <vector>

#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

// The operating range of a rail that the design switches. It must hold only while pixels come out.
namespace phic::checks {

struct RuleSetup;

// Levels of switched rails at which one row of the operating conditions fails.
struct OffRange {
  std::vector<std::pair<PinId, Level>> levels;
  Diagnostic finding;  // to give if pixels of the picture come out at these levels; it has no mode or time
};

// It leaves out what inspect_switched_rails() reports.
std::vector<OffRange> levels_off_range(const Design& design);

// Reports a rail that is in range at none of its levels, and the rows that cannot be checked.
void inspect_switched_rails(RuleSetup& setup);

}  // namespace phic::checks
