#pragma once

#include <vector>

#include "backends/mcu/cpu_clock.hpp"

namespace phic::mcu::rp2040 {

// Reads the words, steps and scripts in the files as runtime/tg.c and the hardware do, and compares every
// cycle with the waveform. Throws a std::logic_error if they differ.
void verify_rp2040_files(const BuildRequest& request, const CpuClock& clock,
                         const std::vector<OutputFile>& files);

}  // namespace phic::mcu::rp2040
