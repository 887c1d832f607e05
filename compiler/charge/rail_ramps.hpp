#pragma once

#include "compiler/charge/ledger.hpp"
#include "compiler/charge/pin_delays.hpp"
#include "compiler/charge/playback.hpp"

namespace phic::charge {

// An `off_range` fault, if pixels of the picture come out while a switched rail is on its way into its range
// or out of it. The flow sees only the 50 % points, since such a ramp lasts for thousands of pixels.
std::optional<Fault> ramp_in_picture(const PinDelays& delays, const Playback& playback,
                                     const Verdict& verdict, Budget& budget);

}  // namespace phic::charge
