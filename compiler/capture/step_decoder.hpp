#pragma once

#include <functional>

#include "compiler/capture/capture_gaps.hpp"
#include "compiler/capture/level_decoder.hpp"
#include "compiler/limits.hpp"

namespace phic::capture {

// Turns the lines of a capture into the levels of its pins, with a gap wherever they have none.
class alignas(limits::cache_line_bytes) StepDecoder {
 public:
  // `recorded` are the pins whose lines the capture has. The others stay at their lowest level.
  StepDecoder(const Design& design, const TimeBase& time, PinMask recorded);

  // Hands over the steps a batch at a time, and says whether more follow. A second thread reads the next
  // batch meanwhile. Throws a UsageError if no time passes.
  void decode_all(LineStream& lines, const std::string& name,
                  const std::function<void(const std::vector<Step>& steps, bool is_last)>& take);
  Ticks end() const { return end_; }
  Diagnostics findings() const { return gaps_.findings(had_levels_); }

 private:
  void add(const LineInterval& interval, std::vector<Step>& steps);

  PinMask recorded_;
  Ticks single_sample_;
  LevelDecoder decoder_;
  CaptureGaps gaps_;
  Word had_levels_ = 0;
  Step last_{.to = -1};
  Ticks end_ = 0;
};

// The longest that one sample can seem.
Ticks single_sample(const TimeBase& time);

}  // namespace phic::capture
