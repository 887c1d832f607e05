#include "compiler/capture/step_decoder.hpp"

#include <future>

#include <fmt/core.h>

namespace phic::capture {

Ticks single_sample(const TimeBase& time) {
  return static_cast<Ticks>(std::min(time.sample_period / time.tick + 1e-6, limits::sample_ticks));
}

StepDecoder::StepDecoder(const Design& design, const TimeBase& time, PinMask recorded)
    : recorded_(recorded), single_sample_(single_sample(time)), decoder_(design), gaps_(design, time) {}

void StepDecoder::decode_all(LineStream& lines, const std::string& name,
                             const std::function<void(const std::vector<Step>&, bool)>& take) {
  struct alignas(limits::cache_line_bytes) Batch {
    std::vector<LineInterval> intervals;
    std::vector<Step> steps;
  };
  Batch taken;
  Batch next;
  std::vector<LineInterval>& intervals = next.intervals;
  const auto decode_next = [&] {
    lines.read(intervals);
    next.steps.clear();
    for (const LineInterval& interval : intervals) add(interval, next.steps);
    if (!intervals.empty()) end_ = intervals.back().to;
  };
  decode_next();
  if (intervals.empty())
    throw UsageError(fmt::format("no time passes in {}, so there is nothing to check", name));
  while (!intervals.empty()) {
    const bool is_last = intervals.size() < limits::capture_batch_intervals;
    taken.steps.swap(next.steps);
    std::future<void> reading = std::async(decode_next);
    take(taken.steps, is_last);
    reading.get();
  }
}

void StepDecoder::add(const LineInterval& interval, std::vector<Step>& steps) {
  const bool is_last_edge = interval.from == interval.to;
  if (interval.recorded) had_levels_ |= ~interval.unknown;
  if (interval.unknown != 0 || !interval.recorded) {
    if (!is_last_edge) gaps_.add_unknown(interval, had_levels_);
    return;
  }
  const LevelDecoder::Decoded& decoded = decoder_.decode(interval.high);
  Levels levels = decoded.levels.only(recorded_);
  if (const PinMask undefined = decoded.undefined & recorded_; undefined != 0) {
    // Two lines that switch together can be sampled one sample apart.
    const bool brief = interval.to - interval.from <= single_sample_;
    if (!is_last_edge) gaps_.add_undefined(interval, undefined, brief);
    if (!brief || last_.to != interval.from) return;
    levels = levels.overlaid(undefined, last_.levels);
  }
  const Ticks to = interval.to + (is_last_edge ? 1 : 0);
  last_ = steps.emplace_back() = {interval.from, to, levels};
}

}  // namespace phic::capture
