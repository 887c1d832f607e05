#pragma once

#include <memory>

#include "compiler/capture/recorder.hpp"
#include "compiler/charge/charge.hpp"

namespace phic::capture {

// What the user says was playing.
struct RecordedMode {
  std::optional<std::string> name;  // by default, any of the design's
  std::optional<Binding> binding;   // by default, the inputs' defaults
};

// Holds each stretch of a capture to the charge rules, under the claim of the mode that it fits.
class RecordedCharge {
 public:
  // Throws a UsageError if there is no such mode.
  RecordedCharge(const Design& board, const TimeBase& time, PinMask known, const RecordedMode& mode);

  // Null unless it is the same whichever mode was recorded.
  const Claim* claim() const;
  void add(const Step& step, const Jitter& jitter);
  // At a gap, and at the end.
  void end_stretch();

  Diagnostics findings;
  // Of the stretch that shows most of a picture:
  std::optional<charge::Delivery> delivery;
  std::shared_ptr<Design> recording;

 private:
  void note_unverified(const std::string& message, const std::string& help);
  void choose_pins();
  bool is_startup(const Step& step);
  charge::ChargeFindings follow_as(Design& recorded, const Mode& mode) const;
  charge::ChargeFindings follow(Design& recorded);

  const Design& board_;
  TimeBase time_;
  PinMask known_;
  Binding binding_;
  std::vector<Mode> modes_;  // that may have been recorded, with their claims bound
  bool is_followed_ = false;
  std::size_t stretches_ = 0;
  std::optional<Recorder> recorder_;
  PinMask pins_ = 0;
  PinMask slow_pins_ = 0;
  Graph graph_;
  const Node* startup_ = nullptr;  // for as long as the capture has played like it
  std::optional<Ticks> start_;
};

}  // namespace phic::capture
