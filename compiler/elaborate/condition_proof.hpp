#pragma once

#include <set>

#include "compiler/elaborate/context.hpp"
#include "compiler/inputs/analysis.hpp"

namespace phic::elaborate {

struct ProofAttempt {
  bool holds =
      false;  // for every point of the box. If not, it may still hold, and a smaller box may show that.
  std::set<inputs::Point> suspects;   // where the comparisons are at their extremes
  std::set<inputs::Variable> inputs;  // those that it depends on
};

// Tries to prove a condition for a whole box of input values at once. Its numbers are ratios of polynomials,
// and a comparison is decided by the extremes of the difference between its two sides. The condition must
// have been evaluated once, so that its types are known to be right. Throws OverBudget.
ProofAttempt try_to_prove(Context& context, const Expression& condition, inputs::Analysis& analysis,
                          const inputs::InputBox& box);

}  // namespace phic::elaborate
