#pragma once

#include <functional>
#include <vector>

#include "compiler/charge/sensor_graph.hpp"
#include "compiler/simulate/grabbed_line.hpp"
#include "compiler/simulate/raster.hpp"

namespace phic::simulate {

// The lines of one readout, from each register.
struct GrabbedField {
  std::vector<std::vector<GrabbedLine>> registers;
};

struct GrabOptions {
  bool counts_every_clock = false;             // for a grabber that has no line sync
  std::function<void(double share)> progress;  // told now and then how much is done, from 0 to 1
};

// Whether a readout may only empty the photodiodes. A register that the chip clocks needs no sweep for that,
// since the next readout replaces its charge.
bool may_flush(const Claim& claim, const Structure& structure);

// Plays a mode into a sensor that holds `charge`, and returns the fields of one frame once the frames have
// settled. Throws OverBudget.
std::vector<GrabbedField> grab_frame(const Design& design, const charge::SensorGraph& graph, const Mode& mode,
                                     const Binding& binding, const Raster& charge,
                                     const GrabOptions& options);

}  // namespace phic::simulate
