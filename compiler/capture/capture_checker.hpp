#pragma once

#include <optional>

#include "compiler/capture/capture.hpp"
#include "compiler/capture/capture_gaps.hpp"
#include "compiler/capture/chunker.hpp"
#include "compiler/capture/level_decoder.hpp"
#include "compiler/capture/undersampling.hpp"

namespace phic::capture {

// Turns the intervals of a capture into levels for the checks, with a gap wherever there are none.
class CaptureChecker {
 public:
  // `unit` and `sample_uncertainty` are seconds; `recorded` are the pins whose lines the capture has.
  CaptureChecker(const Design& design, double unit, double sample_uncertainty, PinMask recorded);

  void add(const LineInterval& interval);
  CaptureFindings finish();

 private:
  void play(const LineInterval& interval, Levels levels);
  void resume(Ticks time, Levels levels);

  const Design& design_;
  checks::WindowCheck::Recording recording_;
  LevelDecoder decoder_;
  CaptureGaps gaps_;
  Undersampling undersampling_;
  Word had_levels_ = 0;
  std::optional<checks::WindowCheck> check_;
  std::optional<Chunker> chunker_;
  Levels levels_;
  Ticks played_until_ = -1;
  Ticks played_ = 0;
};

}  // namespace phic::capture
