#pragma once

#include "backends/mcu/cpu_clock.hpp"
#include "backends/mcu/rp2040/plan.hpp"

namespace phic::mcu::rp2040 {

// Refuses a shaped plan with a beat too short for the state machine, or whose FIFO could run dry on any path.
void check_pio_feeding(const Design& design, const CpuClock& clock, const PioPlan& plan);

}  // namespace phic::mcu::rp2040
