#include "compiler/capture/capture.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/capture/capture_checker.hpp"
#include "compiler/capture/step_decoder.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

// A short window keeps whatever jitter a picture can show.
class WindowRecorder {
 public:
  WindowRecorder(const Design& board, const TimeBase& time, const CaptureRequest::Window& window)
      : time_(time),
        from_(tick_at(window.from.value_or(-HUGE_VAL))),
        to_(tick_at(window.to.value_or(HUGE_VAL))),
        recorder_(board, time, ~PinMask{0}) {}

  void add(const std::vector<Step>& steps, const Jitter& jitter) {
    for (Step step : steps) {
      step = {std::max(step.from, from_), std::min(step.to, to_), step.levels};
      if (step.from >= step.to) continue;
      const bool would_show = jitter.size > jitter.period / 200;
      recorder_.add(step, ++steps_ <= limits::jitter_steps && would_show ? Jitter{} : jitter);
      if (!recorder_.is_full()) continue;
      throw UsageError(fmt::format("the capture is too long to draw whole; end the window by {}, with --to",
                                   format_si(time_.time_of(step.from), "s", 6)));
    }
  }

  std::shared_ptr<const Design> finish(PinMask known) {
    return steps_ == 0 ? nullptr : std::make_shared<Design>(recorder_.finish(known));
  }

 private:
  Ticks tick_at(double seconds) const {
    return std::llround(
        std::clamp((seconds - time_.origin) / time_.tick, 0.0, static_cast<double>(limits::capture_time)));
  }

  TimeBase time_;
  Ticks from_;
  Ticks to_;
  Recorder recorder_;
  std::size_t steps_ = 0;
};

}  // namespace

CaptureFindings check_capture(const Design& design, const CaptureRequest& request) {
  LineFinder finder(design, request.files.maps);
  CaptureInput input(request.files);
  input.read_headers([&](const formats::Variable& each) { finder.add_variable(each); });
  input.find_lines(design, finder);
  const MeasuredBoard* measured = input.measured();
  const Design& board = measured != nullptr ? measured->design : design;
  const TimeBase& time = input.time();

  StepDecoder decoder(board, time, input.recorded());
  RecordedCharge charge(board, time, input.recorded(), request.mode);
  CaptureChecker checker(board, time, input.recorded(), measured != nullptr ? &measured->extremes : nullptr,
                         charge);
  std::optional<WindowRecorder> window;
  if (request.kept) window.emplace(board, time, *request.kept);
  decoder.decode_all(input.lines(), input.name(), [&](const std::vector<Step>& steps, bool is_last) {
    checker.add(steps, is_last);
    if (window) window->add(steps, checker.jitter());
  });

  CaptureFindings found{checker.finish()};
  Diagnostics& diagnostics = found.findings.diagnostics;
  const Diagnostics gaps = decoder.findings();
  const Diagnostics of_files = input.findings(decoder.end());
  diagnostics.insert(diagnostics.begin(), gaps.begin(), gaps.end());
  diagnostics.insert(diagnostics.end(), of_files.begin(), of_files.end());
  found.summary = {.seconds = time.seconds(checker.played()),
                   .sample_period = time.sample_period > time.tick ? time.sample_period : 0,
                   .smoothing = time.seconds(checker.smoothed_by()),
                   .delivery = charge.delivery,
                   .measured = measured != nullptr ? measured->parts : std::vector<MeasuredPart>{},
                   .picture = charge.recording,
                   .window = window ? window->finish(input.recorded()) : nullptr};
  return found;
}

}  // namespace phic::capture
