#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "compiler/checks/findings.hpp"
#include "compiler/design/design.hpp"

namespace phic::capture {

struct CaptureRequest {
  std::string path;                   // of a VCD file; "-" is standard input
  std::vector<std::string> maps;      // each "LINE=name"
  std::optional<double> sample_rate;  // Hz; by default what the file says, or else its timescale
  std::function<void(double share)> progress;
};

struct CaptureFindings {
  checks::Findings findings;
  double seconds = 0;  // for which every pin had a level to check
};

// Holds the board and the recorded timing to the rules of check_electrical. The design needs no clock or
// mode. Throws a UsageError for a file that cannot be read or is malformed, and for a line that it lacks.
CaptureFindings check_capture(const Design& design, const CaptureRequest& request);

}  // namespace phic::capture
