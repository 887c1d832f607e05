#pragma once

#include "compiler/checks/monitor.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::checks {

// A broken limit at one place in the source.
struct Occurrence {
  Diagnostic diagnostic;
  std::string citation;
  When when;
};

// Makes one finding of those that are one mistake, and says where each first plays and how often.
Diagnostics group_findings(const load::PinModel& model, std::vector<Occurrence> occurrences);

}  // namespace phic::checks
