#pragma once

#include <optional>

#include "compiler/capture/chunker.hpp"
#include "compiler/capture/inversion.hpp"
#include "compiler/capture/recorded_charge.hpp"
#include "compiler/capture/undersampling.hpp"

namespace phic::capture {

// Plays the steps of a capture past the electrical rules and the charge rules.
class CaptureChecker {
 public:
  // `recorded` are the pins whose lines the capture has.
  CaptureChecker(const Design& board, const TimeBase& time, PinMask recorded, const checks::Probes* probes,
                 RecordedCharge& charge);

  void add(const std::vector<Step>& steps, bool is_last);
  // Of both kinds of rule.
  checks::Findings finish();

  const Jitter& jitter() const { return jitter_; }
  Ticks played() const { return played_; }
  // By which the time between two edges may be off, beyond a sample, since the jitter was taken out.
  Ticks smoothed_by() const { return filter_ ? filter_->uncertainty() : 0; }

 private:
  void add(const Step& step);
  void play(const std::optional<Step>& step);
  void resume(const Step& step);
  void report_still_phases(Diagnostics& diagnostics) const;

  const Design& board_;
  checks::WindowCheck::Recording recording_;
  Ticks sample_;  // of the logic lines
  RecordedCharge& charge_;
  Undersampling undersampling_;
  Inversion inversion_;
  Jitter jitter_;
  std::optional<JitterFilter> filter_;
  std::optional<checks::WindowCheck> check_;
  std::optional<Chunker> chunker_;
  Step last_{.to = -1};
  Levels played_levels_;
  Ticks played_ = 0;
};

}  // namespace phic::capture
