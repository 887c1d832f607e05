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
  std::vector<LineInterval> intervals;
  std::vector<LineInterval> next;
  std::vector<Step> steps;
  lines.read(intervals);
  if (intervals.empty())
    throw UsageError(fmt::format("no time passes in {}, so there is nothing to check", name));
  for (; !intervals.empty(); intervals.swap(next)) {
    std::future<void> reading = std::async([&] { lines.read(next); });
    steps.clear();
    for (const LineInterval& interval : intervals) add(interval, steps);
    end_ = intervals.back().to;
    take(steps, intervals.size() < limits::capture_batch_intervals);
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
  last_ = steps.emplace_back(Step{interval.from, interval.to + (is_last_edge ? 1 : 0), levels});
}

}  // namespace phic::capture
