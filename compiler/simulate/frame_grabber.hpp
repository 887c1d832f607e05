#pragma once

#include <functional>

#include "compiler/charge/electrodes.hpp"
#include "compiler/simulate/horizontal_register.hpp"
#include "compiler/simulate/raster.hpp"

namespace phic::simulate {

// The lines of one readout, on each output.
struct GrabbedField {
  std::vector<std::vector<GrabbedLine>> outputs;
};

struct GrabOptions {
  bool counts_every_clock = false;             // for a grabber that has no line sync
  std::function<void(double share)> progress;  // told now and then how much is done, from 0 to 1
};

// Plays a mode into a sensor that holds `charge`, and returns the fields of one frame once the frames have
// settled. Throws OverBudget.
std::vector<GrabbedField> grab_frame(const Design& design, const charge::Electrodes& electrodes,
                                     const Mode& mode, const Binding& binding, const Raster& charge,
                                     const GrabOptions& options);

}  // namespace phic::simulate
