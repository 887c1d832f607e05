#include "compiler/capture/capture.hpp"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <future>
#include <memory>

#include <fmt/core.h>

#include "compiler/capture/capture_checker.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

[[noreturn]] void throw_unreadable_capture(const std::string& path) {
  throw UsageError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
}

ByteSource capture_bytes(const CaptureRequest& request) {
  std::FILE* const opened = request.path == "-" ? stdin : std::fopen(request.path.c_str(), "rb");
  if (opened == nullptr) throw_unreadable_capture(request.path);
  const std::shared_ptr<std::FILE> file(opened, [](std::FILE* each) {
    if (each != stdin) std::fclose(each);
  });
  std::error_code no_size;
  const auto total = static_cast<double>(std::filesystem::file_size(request.path, no_size));
  return [&request, file, total, shows = !no_size && request.progress, done = 0.0](char* buffer,
                                                                                   std::size_t size) mutable {
    const std::size_t count = std::fread(buffer, 1, size, file.get());
    if (std::ferror(file.get()) != 0) throw_unreadable_capture(request.path);
    done += static_cast<double>(count);
    if (shows) request.progress(done / std::max(total, done + 1));
    return count;
  };
}

// How far the time between two edges may be off: one sample, and one unit more if the times were rounded.
double sample_uncertainty_of(const VcdHeader& header, const CaptureRequest& request) {
  const double period = request.sample_rate ? 1 / *request.sample_rate : header.sample_period.value_or(0);
  const double units = period / header.unit;
  const bool rounded = std::abs(units - std::round(units)) > 1e-6;
  return std::max(rounded ? period + header.unit : period, header.unit);
}

PinMask recorded_pins(const Design& design, const std::vector<LineSource>& sources) {
  PinMask pins = ~PinMask{0};
  for (std::size_t line = 0; line < sources.size(); ++line) {
    if (sources[line].probes.empty()) pins &= ~mask_of(design.lines[line].pin);
  }
  return pins;
}

// A second thread reads each batch while the one before it is checked. Returns when the last interval ends.
std::optional<Ticks> check_all_intervals(VcdValues& values, CaptureChecker& checker) {
  std::optional<Ticks> end;
  std::vector<LineInterval> intervals;
  std::vector<LineInterval> next;
  for (values.read(intervals); !intervals.empty(); intervals.swap(next)) {
    std::future<void> reading = std::async([&] { values.read(next); });
    for (const LineInterval& interval : intervals) checker.add(interval);
    end = intervals.back().to;
    reading.get();
  }
  return end;
}

Diagnostic cut_off_warning(const std::string& name, double end) {
  return {.rule = "capture",
          .severity = Severity::warning,
          .message = fmt::format("{} is cut off, and is checked as far as it goes: to {}", name,
                                 format_si(end, "s", 9)),
          .time = end};
}

Diagnostic charge_not_followed(const Design& design) {
  return {.rule = "unverified",
          .severity = Severity::note,
          .message = "a capture is not held to the rules transfer, readout and shutter",
          .span = design.sensor_span,
          .help = "they follow the charge through whole cycles, which only a design's modes give"};
}

}  // namespace

CaptureFindings check_capture(const Design& design, const CaptureRequest& request) {
  LineFinder finder(design, request.maps);
  VcdTokenizer tokens(request.path == "-" ? "standard input" : request.path, capture_bytes(request));
  const VcdHeader header =
      read_vcd_header(tokens, [&](const VcdVariable& each) { finder.add_variable(each); });
  const std::vector<LineSource> sources = finder.sources(tokens.name());

  VcdValues values(tokens, header, design, sources);
  CaptureChecker checker(design, header.unit, sample_uncertainty_of(header, request),
                         recorded_pins(design, sources));
  const std::optional<Ticks> end = check_all_intervals(values, checker);
  if (!end)
    throw UsageError(fmt::format("no time passes in {}, so there is nothing to check", tokens.name()));

  CaptureFindings found = checker.finish();
  Diagnostics& diagnostics = found.findings.diagnostics;
  if (values.cut_off())
    diagnostics.push_back(cut_off_warning(tokens.name(), static_cast<double>(*end) * header.unit));
  if (design.sensor && design.sensor->structure) diagnostics.push_back(charge_not_followed(design));
  return found;
}

}  // namespace phic::capture
