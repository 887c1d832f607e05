#pragma once

#include <map>

#include "compiler/checks/limit.hpp"
#include "compiler/checks/period_tally.hpp"
#include "compiler/checks/probes.hpp"

namespace phic::checks {

// How much a capture can prove.
struct CaptureEvidence {
  double sample_uncertainty = 0;  // seconds by which the time between two logic edges may be off
  double origin = 0;              // the capture's own time at tick 0
  const Probes* probes = nullptr;
  const Claim* claim = nullptr;  // if it is known before the charge is followed
  double jitter = 0;  // seconds by which it may change one period, which then says little of the rate
  std::int64_t gaps = 0;
  std::map<std::size_t, PeriodTally> periods;  // by limit

  // For the time between edges of these pins, on top of `sample_uncertainty`.
  double time_error(const std::vector<std::string>& pins) const;
  // What the probes and the jitter add to the uncertainty of a reading, in the limit's unit.
  double probe_error(const Limit& limit, const Reading& reading) const;
  // Where a measured voltage is held to one that the board only states, that one may be what is off.
  double stated_error(const Limit& limit, const Reading& reading) const;
};

}  // namespace phic::checks
