#pragma once

#include <vector>

#include "compiler/formats/channel.hpp"
#include "compiler/waveform/levels.hpp"

namespace phic::capture {

// The levels at which a channel of volts rests, and how well it shows them.
struct VoltLevels {
  struct Found {
    Level level = 0;  // of the pin
    double volts = 0;
    double doubt = 0;         // volts, if the pin is never flat there
    bool is_measured = true;  // if not, the pin never settles there, and the volts follow from the board's
  };

  std::vector<Found> levels;  // lowest first; one if it never switches
  double noise = 0;           // the standard deviation
  double step = 0;            // of the converter
  double peak_noise = 0;      // how far the two can take one of so many samples

  double level_error() const { return step / 2 + noise; }
};

// `stated` are the board's volts at each level of the pin: none for a signal, and one for a rail.
VoltLevels find_volt_levels(const formats::Channel& channel, const std::vector<double>& stated);

}  // namespace phic::capture
