#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "compiler/charge/ledger.hpp"
#include "compiler/charge/playback.hpp"

namespace phic::charge {

// The light that one gate's charge has seen.
struct Exposure {
  const Verdict::Readout* readout = nullptr;
  std::size_t gate = 0;
  double seconds = 0;  // since it was last emptied, and summed if several pulses add up
  Moment start;        // of its first part, in a cycle of its own
};

// One for each gate of each of the verdict's readouts.
std::vector<Exposure> measure_exposures(const Design& design, const SensorGraph& graph,
                                        const Playback& playback, const Verdict& verdict);

// The share of a cycle for which the photodiodes gather light that is read.
double gathering_share(const SensorGraph& graph, const Playback& playback);

// The shorter and the longer of two fields of a frame that will differ in brightness. Fields that begin
// together do not: a mechanical shutter ends them both.
std::optional<std::pair<Exposure, Exposure>> unequal_fields(const Design& design, const Playback& playback,
                                                            const std::vector<Exposure>& exposures);

}  // namespace phic::charge
