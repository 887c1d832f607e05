#include "compiler/capture/capture_checker.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "compiler/waveform/query.hpp"

namespace phic::capture {

CaptureChecker::CaptureChecker(const Design& board, const TimeBase& time, PinMask recorded,
                               const checks::Probes* probes, RecordedCharge& charge)
    : board_(board),
      recording_{.tick = time.tick,
                 .sample_period = time.sample_period,
                 .evidence = {time.sample_uncertainty, time.origin, probes, charge.claim()},
                 .known = recorded},
      sample_(std::llround(std::min(time.sample_uncertainty / time.tick, limits::longest_capture_ticks))),
      charge_(charge),
      undersampling_(board, time),
      inversion_(board) {}

// With more jitter than the samples explain, no two pixels are alike, and checking each would take minutes.
void CaptureChecker::add(const std::vector<Step>& steps, bool is_last) {
  const Jitter found = measure_jitter(steps, sample_);
  jitter_ = {std::max(jitter_.size, found.size), found.period > 0 ? found.period : jitter_.period,
             found.fast};
  // Its rare extremes are about twice its usual size.
  if (jitter_.size >= 2 * sample_)
    recording_.evidence.jitter = 2 * static_cast<double>(jitter_.size) * recording_.tick;
  if (check_) check_->set_jitter(recording_.evidence.jitter);
  const bool wants_filter =
      !is_last && found.size >= 2 * sample_ && (!filter_ || found.size > filter_->uncertainty());
  for (std::size_t index = 0; index < steps.size(); ++index) {
    if (wants_filter && index == limits::jitter_steps) {
      if (filter_) play(filter_->flush());
      chunker_->flush();
      const Ticks before = smoothed_by();
      filter_.emplace(found.size);
      check_->add_uncertainty(static_cast<double>(smoothed_by() - before) * recording_.tick);
    }
    add(steps[index]);
  }
}

void CaptureChecker::add(const Step& step) {
  if (step.from != last_.to) resume(step);
  const PinMask changed = last_.levels.differences(step.levels);
  undersampling_.add_edges(changed, step.from);
  inversion_.add(step, changed);
  charge_.add(step, jitter_);
  play(filter_ ? filter_->add(step) : step);
  last_ = step;
  played_ += step.to - step.from;
}

void CaptureChecker::play(const std::optional<Step>& step) {
  if (!step) return;
  chunker_->add(played_levels_, step->levels, step->to - step->from);
  played_levels_ = step->levels;
}

void CaptureChecker::resume(const Step& step) {
  if (chunker_ && check_) {
    if (filter_) play(filter_->flush());
    chunker_->flush();
    check_->restart(step.from, step.levels);
    charge_.end_stretch();
  } else {
    recording_.start = step.from;
    recording_.levels = step.levels;
    chunker_.emplace(board_, check_.emplace(board_, recording_));
  }
  last_.levels = played_levels_ = step.levels;
}

// Two probes show this much, where the charge cannot be followed.
void CaptureChecker::report_still_phases(Diagnostics& diagnostics) const {
  constexpr std::int64_t many_edges = 20;
  const std::optional<charge::SensorGraph> graph = charge::find_sensor_graph(board_);
  if (!graph || graph->registers.size() != 1 ||
      std::ranges::count(diagnostics, rules::readout, &Diagnostic::rule) > 0)
    return;
  const std::vector<PinId> phases = pins_in(graph->registers.front().phases & recording_.known);
  if (phases.size() != 2 || graph->registers.front().cell.size() != 2 ||
      pins_in(graph->registers.front().phases) != phases)
    return;
  for (const auto& [still, running] : {std::pair(phases[0], phases[1]), std::pair(phases[1], phases[0])}) {
    if (inversion_.edges(still) > 0 || inversion_.edges(running) < many_edges) continue;
    const Pin& pin = board_.pins[still];
    diagnostics.push_back(
        {.rule = "readout",
         .message = fmt::format("{} never moves while {} runs, so no pixel reaches the output", pin.name,
                                board_.pins[running].name),
         .span = pin.span,
         .help = "see to its driver, and to its probe",
         .pins = {pin.name}});
  }
}

checks::Findings CaptureChecker::finish() {
  if (!chunker_) resume({.levels = board_.idle()});  // the board can still be checked
  if (filter_) play(filter_->flush());
  chunker_->flush();
  checks::Findings found = check_->finish();
  chunker_.reset();
  check_.reset();
  charge_.end_stretch();
  found.diagnostics.insert(found.diagnostics.end(), charge_.findings.begin(), charge_.findings.end());
  undersampling_.downgrade_findings(found.diagnostics);
  report_still_phases(found.diagnostics);
  inversion_.advise(found.diagnostics, recording_.known);
  return found;
}

}  // namespace phic::capture
