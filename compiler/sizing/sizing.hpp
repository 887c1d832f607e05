#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/load/pin_model.hpp"

// The numbers by which one picks a clock driver.
namespace phic::sizing {

// The most that the drivers of one load may have, all alike, and the limit that any more would break.
struct ResistanceLimit {
  std::optional<double> ohms;  // empty if no resistance keeps the limit
  std::string limited_by;      // the rule; empty if nothing does, as far as the search went
};

struct DriverNeed {
  std::string pin;
  std::optional<double> resistance;    // the design's, at its least
  std::optional<double> peak_current;  // amperes, at the worst corner; needs `resistance`
  ResistanceLimit largest;             // for no error
  ResistanceLimit largest_quiet;       // for no `coupling` warning either
};

// What the clocks draw from one supply, with inputs at their defaults.
struct RailPower {
  std::string mode;
  std::string rail;  // a rail's name, or "SUB.high" for a level that is no rail
  double volts = 0;
  double watts = 0;
};

struct Sizing {
  std::vector<DriverNeed> drivers;  // of the pins whose load is known
  std::vector<RailPower> power;
};

Sizing size_drivers(const Design& design, const std::vector<const Mode*>& modes);

// The parts of that.
std::optional<double> peak_current(const load::PinModel& model, const std::vector<const Mode*>& modes,
                                   PinId pin);
std::vector<RailPower> mean_power(const load::PinModel& model, const Mode& mode);
ResistanceLimit largest_resistance(const Design& design, const std::vector<const Mode*>& modes, PinMask pins,
                                   bool with_coupling);

}  // namespace phic::sizing
