#include "cli/capture_flags.hpp"

#include "backends/flags.hpp"
#include "cli/run_time_flags.hpp"

namespace phic {

std::optional<double> positive_flag(const Arguments& arguments, const std::string& flag,
                                    Dimension dimension) {
  const auto text = arguments.one(flag);
  if (!text) return std::nullopt;
  const double value = quantity_flag(flag, *text, dimension).to_double();
  if (value <= 0) throw UsageError(flag + " must be above zero, not " + *text);
  if (value < 1e-18 || value > 1e18) throw UsageError(flag + " " + *text + " is out of range");
  return value;
}

std::vector<Parameter> with_recording_parameters(std::vector<Parameter> own) {
  own.push_back({.name = "--map",
                 .value = "LINE=name",
                 .help = "The recording's name for a line, pin or rail; !name if it is inverted, or none",
                 .repeatable = true});
  own.push_back({"--sample-rate", "FREQUENCY", "The instrument's rate, if the recording does not state it"});
  own.push_back(
      {"--timescale", "TIME", "The unit of the recording's times, if it states none or a false one"});
  return own;
}

std::vector<Parameter> with_capture_parameters(std::vector<Parameter> own) {
  own.push_back({.name = "--capture",
                 .value = "TRACE",
                 .help = "Take the timing from this recording of logic lines or volts, and not from a mode",
                 .repeatable = true});
  return with_recording_parameters(std::move(own));
}

capture::CaptureFiles capture_files(const Arguments& arguments, std::vector<std::string> paths) {
  return {std::move(paths),
          arguments.all("--map"),
          {positive_flag(arguments, "--sample-rate", dimension::frequency),
           positive_flag(arguments, "--timescale", dimension::time)}};
}

std::optional<capture::CaptureRequest> capture_request(const Arguments& arguments) {
  if (!arguments.has("--capture")) {
    for (const std::string flag : {"--map", "--sample-rate", "--timescale"}) {
      if (arguments.has(flag)) throw UsageError(flag + " needs --capture");
    }
    return std::nullopt;
  }
  if (arguments.all("FILE").size() > 1)
    throw UsageError("--capture takes one design, which describes the board");
  for (const std::string flag : {"--block", "--wait"}) {
    if (arguments.has(flag))
      throw UsageError("--capture takes the timing from the recording, so " + flag + " has no use");
  }
  return capture::CaptureRequest{capture_files(arguments, arguments.all("--capture")),
                                 {arguments.one("--mode")}};
}

void bind_capture(capture::CaptureRequest& request, elaborate::Compilation& compilation,
                  const Arguments& arguments) {
  if (compilation.design() != nullptr) request.mode.binding = chosen_binding(compilation, arguments);
}

}  // namespace phic
