#pragma once

#include "backends/mcu/cpu_clock.hpp"
#include "compiler/program/scheduler.hpp"

namespace phic::mcu::rp2040 {

// Refuses a shaped plan with a state too short for the state machine, or whose FIFO could underrun on any
// path.
void check_fifo_underrun(const Design& design, const CpuClock& clock, const program::WholeWordPlan& plan);

}  // namespace phic::mcu::rp2040
