#pragma once

#include <set>
#include <string>
#include <vector>

#include "compiler/checks/monitor.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::checks {

// A broken limit at one place in the source.
struct Occurrence {
  Diagnostic diagnostic;
  std::string citation;
  Span row;  // where the limit is stated
  When when;
  std::set<std::string> modes;          // in which it happens
  std::vector<std::string> other_pins;  // than those that its message is about
};

// Makes one finding of those that are one mistake, and says where each first plays and how often. Two rows
// or two `require` lines never share a finding, and neither do a waived occurrence and one that is not.
Diagnostics group_findings(const load::PinModel& model, std::vector<Occurrence> occurrences);

}  // namespace phic::checks
