#pragma once

#include <optional>
#include <string>

#include "compiler/capture/capture_input.hpp"
#include "compiler/elaborate/compilation.hpp"

namespace phic::clone {

struct CloneRequest {
  capture::CaptureFiles files;
  std::string clock;  // as phi
  double hertz = 0;
  // Compiled with `board_only`; null if the design is to have plain signals.
  const elaborate::Compilation* board = nullptr;
  std::string board_path;  // from the folder of `output`
  std::string output;      // where the design will be
  std::vector<std::string> include_folders;
};

struct Clone {
  std::optional<std::string> text;  // empty if a finding is an error
  Diagnostics findings;             // none has a place
  std::string summary;
};

// Recovers a design from a recording. The design is compiled and compared with the recording before it is
// returned. Throws a UsageError for a recording that cannot be read, or that is not on the clock's ticks.
Clone clone_recording(const CloneRequest& request);

}  // namespace phic::clone
