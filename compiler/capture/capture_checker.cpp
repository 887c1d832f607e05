#include "compiler/capture/capture_checker.hpp"

namespace phic::capture {

CaptureChecker::CaptureChecker(const Design& design, double unit, double sample_uncertainty, PinMask recorded)
    : design_(design),
      recording_{.tick = unit, .sample_uncertainty = sample_uncertainty, .known = recorded},
      decoder_(design),
      gaps_(design, unit),
      undersampling_(design, unit, sample_uncertainty) {}

void CaptureChecker::add(const LineInterval& interval) {
  if (interval.recorded) had_levels_ |= ~interval.unknown;
  if (interval.unknown != 0 || !interval.recorded) {
    gaps_.add_unknown(interval, had_levels_);
    return;
  }
  const LevelDecoder::Decoded& decoded = decoder_.decode(interval.high);
  const PinMask undefined = decoded.undefined & recording_.known;
  if (undefined == 0) {
    play(interval, decoded.levels.only(recording_.known));
    return;
  }
  // Two lines that switch together can be sampled one sample apart.
  const bool brief = interval.to - interval.from <= undersampling_.single_sample();
  gaps_.add_undefined(interval, undefined, brief);
  if (brief && played_until_ == interval.from) {
    play(interval, decoded.levels.only(recording_.known).overlaid(undefined, levels_));
  }
}

void CaptureChecker::play(const LineInterval& interval, Levels levels) {
  if (interval.from != played_until_) resume(interval.from, levels);
  undersampling_.add_edges(levels_.differences(levels), interval.from);
  chunker_->add(levels_, levels, interval.to - interval.from);
  levels_ = levels;
  played_until_ = interval.to;
  played_ += interval.to - interval.from;
}

void CaptureChecker::resume(Ticks time, Levels levels) {
  levels_ = levels;
  if (chunker_ && check_) {
    chunker_->flush();
    check_->restart(time, levels);
    return;
  }
  recording_.start = time;
  recording_.levels = levels;
  chunker_.emplace(design_, check_.emplace(design_, recording_));
}

CaptureFindings CaptureChecker::finish() {
  if (!chunker_) resume(0, design_.idle());  // the board can still be checked
  chunker_->flush();
  CaptureFindings found{check_->finish(), static_cast<double>(played_) * recording_.tick};
  undersampling_.downgrade_findings(found.findings.diagnostics);
  const Diagnostics gaps = gaps_.findings(had_levels_);
  found.findings.diagnostics.insert(found.findings.diagnostics.begin(), gaps.begin(), gaps.end());
  return found;
}

}  // namespace phic::capture
