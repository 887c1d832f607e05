#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/review/review.hpp"

namespace phic::pictures::report {

struct ReportRequest {
  std::string path;  // of the design, as given
  const elaborate::Compilation& compilation;
  const review::Review& review;
  std::optional<std::string> mode;   // the only one that was checked
  std::vector<std::string> defines;  // each "NAME=VALUE"
  std::string version;
};

// One HTML page that needs no other file and runs no script. If the errors leave no waveform, it has the
// verdict and the findings alone.
std::string html_report(const ReportRequest& request);

}  // namespace phic::pictures::report
