#pragma once

#include "compiler/capture/jitter.hpp"
#include "compiler/capture/loop_finder.hpp"

namespace phic::capture {

// Keeps a stretch of a capture as a compressed waveform, for whatever must look at it more than once. Steps
// that differ only by jitter get their mean length.
class Recorder {
 public:
  // Only the edges of `pins` are kept.
  Recorder(const Design& board, const TimeBase& time, PinMask pins)
      : board_(board), time_(time), pins_(pins) {}
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  // A gap before the step counts as part of the one before it.
  void add(const Step& step, const Jitter& jitter);
  // It has taken all the memory that it may.
  bool is_full() const;
  // The board, with the stretch as its one mode. Something must have been added, and nothing more can be.
  Design finish(PinMask known);

 private:
  void choose_merged_pins(const Jitter& jitter);
  void add_merged(const MergedStep& step, Ticks tolerance);

  const Design& board_;
  TimeBase time_;
  PinMask pins_;
  std::optional<Step> first_;
  Ticks end_ = 0;
  bool is_exact_ = true;
  Jitter jitter_;
  PinMask merged_pins_ = 0;
  StepMerger merger_;
  StepClasses classes_;
  Graph graph_;
  LoopFinder loops_{graph_};
};

}  // namespace phic::capture
