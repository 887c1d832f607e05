#pragma once

#include "compiler/checks/rule.hpp"

namespace phic::checks {

// One end of a rating: a driven pin, or a rail or ground.
struct Terminal {
  std::string name;
  std::optional<PinId> pin;
  Stated fixed;

  // Empty if the design does not give its voltage.
  static std::optional<Terminal> find(const Design& design, const std::string& name);
};

// Every pair of terminals that a rating is about, and whose voltages are known.
std::vector<std::pair<Terminal, Terminal>> rated_pairs(const Design& design, const Rating& rating);

// The first terminal less the second, at some time of a window.
Uncertain difference_at(const load::PinModel& model, const Terminal& first, const Terminal& second,
                        const load::EdgeWindow& window, double time, const load::Corner& corner = {});

// Whether some level of `upper` is more than `volts` above some level of `lower`.
bool can_exceed(const load::PinModel& model, const Terminal& upper, const Terminal& lower, double volts);

}  // namespace phic::checks
