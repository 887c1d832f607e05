#pragma once

#include <array>

#include "compiler/capture/line_stream.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::capture {

// The datasheet lets the pin make pulses that the samples cannot follow.
bool may_alias(const Design& design, const Pin& pin, double sample_period);

// Notes the pins whose pulses a capture may have missed: those with a pulse of a single sample, and clocks
// that the sensor lets run at over half the sample rate.
class Undersampling {
 public:
  Undersampling(const Design& design, const TimeBase& time);

  void add_edges(PinMask pins, Ticks time);
  // Adds a note on those pins. Each finding that a missed pulse would explain becomes `unverified`.
  void downgrade_findings(Diagnostics& diagnostics) const;

 private:
  const Design& design_;
  Ticks single_sample_;
  std::array<Ticks, max_pins> last_edge_{};
  PinMask pins_ = 0;
};

}  // namespace phic::capture
