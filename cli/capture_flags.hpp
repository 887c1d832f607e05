#pragma once

#include "cli/command.hpp"
#include "compiler/capture/capture.hpp"
#include "compiler/elaborate/compilation.hpp"
#include "dsl/quantity.hpp"

// --capture and its flags, for every command that reads a recording.
namespace phic {

// `own`, and then those that say how to read a recording.
std::vector<Parameter> with_recording_parameters(std::vector<Parameter> own);
// The same with --capture.
std::vector<Parameter> with_capture_parameters(std::vector<Parameter> own);

// A time or a frequency.
std::optional<double> positive_flag(const Arguments& arguments, const std::string& flag, Dimension dimension);
capture::CaptureFiles capture_files(const Arguments& arguments, std::vector<std::string> paths);
// Empty without --capture. Throws a UsageError for a faulty flag.
std::optional<capture::CaptureRequest> capture_request(const Arguments& arguments);
// Adds what --set says of the inputs.
void bind_capture(capture::CaptureRequest& request, elaborate::Compilation& compilation,
                  const Arguments& arguments);

}  // namespace phic
