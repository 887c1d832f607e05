#pragma once

#include <memory>

#include "compiler/checks/capture_evidence.hpp"
#include "compiler/checks/findings.hpp"
#include "compiler/design/design.hpp"

namespace phic::checks {

// The rules of check_electrical, on a recorded stretch of waveform that comes piece by piece. A time that
// its ends cut counts only if it is too long already, and what it cannot prove is `unverified`.
class WindowCheck {
 public:
  struct Recording {
    double tick = 0;           // seconds
    double sample_period = 0;  // likewise
    CaptureEvidence evidence;
    Ticks start = 0;    // the time in the trace at which the first piece begins
    Levels levels;      // just before it
    PinMask known = 0;  // the pins that were recorded; limits that involve another are `unverified`
  };

  WindowCheck(const Design& design, const Recording& recording);
  WindowCheck(const WindowCheck&) = delete;
  WindowCheck& operator=(const WindowCheck&) = delete;
  ~WindowCheck();

  // A node that comes again costs next to nothing. It must live until forget() or finish().
  void play(const Node* node);
  // Carries on after a gap in the recording, as at its start.
  void restart(Ticks start, Levels levels);
  // The edges from here on may be so many seconds further off.
  void add_uncertainty(double seconds);
  void set_jitter(double seconds);
  // Roughly the bytes that forget() would free.
  std::size_t footprint() const;
  void forget();
  Findings finish();

 private:
  struct State;
  void end_stretch();

  std::unique_ptr<State> state_;
};

}  // namespace phic::checks
