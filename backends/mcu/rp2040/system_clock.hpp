#pragma once

#include <string>
#include <vector>

#include "backends/mcu/cpu_clock.hpp"

namespace phic::mcu::rp2040 {

// The settings are those that the Pico SDK's set_sys_clock_khz finds for a 12 MHz crystal.
CpuSpeeds rp2040_speeds();

// What a board needs, beyond that call, to run at this clock.
std::vector<std::string> system_clock_notes(std::int64_t hertz);

}  // namespace phic::mcu::rp2040
