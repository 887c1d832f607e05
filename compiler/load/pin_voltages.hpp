#pragma once

#include "compiler/load/pin_model.hpp"

namespace phic::load {

// Every edge of `pins` in ticks [from, to) of a node without run-time counts, with tick 0 at `zero`.
EdgeWindow edges_in(const Node* node, Levels entry, PinMask pins, Ticks from, Ticks to, Ticks zero);

// Ticks [from, to) of a node, as edges_in, with enough on both sides for the pins' waveforms to be right
// throughout. Tick 0 is `from`.
EdgeWindow edges_around(const PinModel& model, const Node* node, Levels entry, PinMask pins, Ticks from,
                        Ticks to);

// The nominal volts at a pin, loaded or not, over ticks [from, to) of a node. Times are seconds since `from`,
// and there is a point at each end. A curve is followed to within 0.2 % of the pin's swing.
Polyline pin_voltages(const PinModel& model, const Node* node, Levels entry, PinId pin, Ticks from, Ticks to);

}  // namespace phic::load
