#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/diagnostic.hpp"

namespace phic::checks {

// One limit that was evaluated, passed or not, with the worst value that it met.
struct Measurement {
  enum class Bound { min, max, typical };

  RuleId rule;
  std::string mode;  // empty if it is the same in every mode
  std::vector<std::string> pins;
  std::string subject;  // "the high time of RG"
  double measured = 0;
  double limit = 0;
  std::string unit;
  Bound bound = Bound::min;
  double margin = 0;  // in `unit`; negative past the limit
  double share = 0;   // the margin over half the allowed range, or over a lone limit's size
  Span span;          // what sets the value
  std::string citation;
  bool is_estimate = false;  // as Limit::margin_is_estimate
};

struct Findings {
  Diagnostics diagnostics;
  std::vector<Measurement> measurements;
};

}  // namespace phic::checks
