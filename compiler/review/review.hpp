#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/capture/capture.hpp"
#include "compiler/charge/delivery.hpp"
#include "compiler/checks/findings.hpp"
#include "compiler/elaborate/compilation.hpp"

namespace phic::review {

struct ReviewOptions {
  std::optional<std::string> mode;   // check only this one; a UsageError if there is none
  std::optional<double> min_margin;  // a smaller Measurement::share is the error `margin`
  bool warnings_are_errors = false;
  std::optional<capture::CaptureRequest> capture;  // check this recording in place of the modes
};

struct ModeSummary {
  std::string name;
  Ticks ticks = 0;  // of one cycle, with inputs at their defaults
  double seconds = 0;
  std::optional<charge::Delivery> delivery;  // if it claims a picture, and the charge could be followed
};

// The whole verdict on a design.
struct Review {
  Diagnostics diagnostics;  // errors, warnings, notes, then waived ones; each in source order
  std::vector<checks::Measurement> measurements;  // worst first; those against a typical figure last
  std::vector<ModeSummary> modes;
  std::optional<capture::CaptureSummary> capture;
  // Whether an error is in the language's own rules, which neither a waiver nor --force overrides.
  bool malformed = false;

  bool failed() const { return has_errors(diagnostics); }
};

// The named mode, or with no name all of them. Throws a UsageError if there is no such mode.
std::vector<const Mode*> select_modes(const Design& design, const std::optional<std::string>& name);

Review review_design(const elaborate::Compilation& compilation, const ReviewOptions& options = {});

}  // namespace phic::review
