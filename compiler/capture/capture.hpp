#pragma once

#include "compiler/capture/capture_input.hpp"
#include "compiler/capture/recorded_charge.hpp"
#include "compiler/checks/findings.hpp"

namespace phic::capture {

struct CaptureRequest {
  // Times of the capture's own.
  struct Window {
    std::optional<double> from;
    std::optional<double> to;
  };

  CaptureFiles files;
  RecordedMode mode;
  std::optional<Window> kept;  // for drawing
};

struct CaptureSummary {
  double seconds = 0;        // for which every pin had a level to check
  double sample_period = 0;  // 0 if the times are exact
  double smoothing = 0;      // seconds by which taking the jitter out may have changed a time
  std::optional<charge::Delivery> delivery;
  std::vector<MeasuredPart> measured;
  // Each is the board, with one mode that plays part of the capture.
  std::shared_ptr<const Design> picture;  // the stretch that shows most of one, if the charge is followed
  std::shared_ptr<const Design> window;   // the one that was asked for, if it holds any levels
};

struct CaptureFindings {
  checks::Findings findings;
  CaptureSummary summary;
};

// Holds the board and the recording to the rules of check_electrical and check_charge. The design needs no
// clock or mode, and must outlive the result. Throws a UsageError for a file that cannot be read or is
// malformed, and for a line that it lacks.
CaptureFindings check_capture(const Design& design, const CaptureRequest& request);

}  // namespace phic::capture
