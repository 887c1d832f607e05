#pragma once

#include <array>

#include "compiler/capture/line_stream.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::capture {

// Notes the sensor's pins that look inverted: they rest away from their idle level.
class Inversion {
 public:
  explicit Inversion(const Design& design) : design_(design), idle_(design.idle()) {}

  // `changed` are the pins that make an edge as the step begins.
  void add(const Step& step, PinMask changed);
  // Makes that the help of the errors on those pins.
  void advise(Diagnostics& diagnostics, PinMask known) const;
  std::int64_t edges(PinId pin) const { return times_[pin].edges; }

 private:
  struct Times {
    Ticks since = 0;  // its last edge, in ticks that were played
    Ticks away = 0;   // from its idle level, before that
    std::int64_t edges = 0;
  };

  const Design& design_;
  Levels idle_;
  Levels levels_;
  Ticks played_ = 0;
  std::array<Times, max_pins> times_{};
};

}  // namespace phic::capture
