#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "compiler/design/design.hpp"

// What a capture of volts shows at the pins. Its usual levels and edges are in the design that the rules see,
// and these are the extremes.
namespace phic::checks {

struct Observed {
  struct Sample {
    double value = 0;
    double time = 0;  // seconds from the capture's tick 0
  };

  Sample least{HUGE_VAL};
  Sample most{-HUGE_VAL};
  double uncertainty = 0;  // beyond the ProbeError of its pins

  void add(double value, double time) {
    if (value < least.value) least = {value, time};
    if (value > most.value) most = {value, time};
  }
  bool is_empty() const { return most.value < least.value; }
};

// How far noise, the converter's steps and the sample rate may put a figure off.
struct ProbeError {
  double volts = 0;    // a level
  double seconds = 0;  // the time at which an edge passes some level
};

struct ProbedPin {
  // In volts from the level, once the pin has come to it and until it leaves it.
  struct AtLevel {
    Observed above;
    Observed below;
    Observed overshoot;  // the first swing past it
    Observed ripple;     // from peak to peak, after that
    Observed reach;      // the share of the way to it at which an edge turned back
  };

  std::array<AtLevel, max_levels> levels;
  std::array<std::array<Observed, max_levels>, max_levels> edge_times;  // [from][to]
};

struct Probes {
  const Design* stated = nullptr;  // the board as it is written
  std::map<PinId, ProbedPin> pins;
  std::map<std::string, ProbeError> errors;  // of pins, signals and rails
  // One pin less another, or less 0 V.
  std::function<Observed(std::optional<PinId> first, std::optional<PinId> second)> difference;
  std::function<Observed(PinId rising, PinId falling)> cross_point;
};

}  // namespace phic::checks
