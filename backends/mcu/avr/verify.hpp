#pragma once

#include <vector>

#include "backends/mcu/cpu_clock.hpp"

namespace phic::mcu::avr {

// Reads from the files which routine is called with which counts, runs that routine, and compares the cycle
// of every edge with the waveform. Throws a std::logic_error if they differ.
void verify_avr_files(const BuildRequest& request, const CpuClock& clock,
                      const std::vector<OutputFile>& files);

}  // namespace phic::mcu::avr
