#pragma once

#include <memory>

#include "compiler/checks/findings.hpp"
#include "compiler/design/design.hpp"

namespace phic::checks {

// The rules of check_electrical, on a recorded stretch of waveform that comes piece by piece. Pulses that
// its ends cut are not checked, and what it cannot prove is `unverified`.
class WindowCheck {
 public:
  struct Recording {
    double tick = 0;  // seconds
    double sample_uncertainty =
        0;              // seconds by which the time between two edges may be off: the sampling period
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
  // Roughly the bytes that forget() would free.
  std::size_t footprint() const;
  void forget();
  Findings finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace phic::checks
