#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "backends/target.hpp"
#include "compiler/program/schedule.hpp"

namespace phic::mcu {

using program::Cycles;

struct CpuClock {
  std::int64_t hertz = 0;
  Cycles cycles_per_tick = 1;

  // "3 cycles (188 ns)".
  std::string describe(Cycles cycles) const;
};

// A processor's clocks, in hertz.
struct CpuSpeeds {
  std::int64_t usual = 0;
  std::int64_t fastest = 0;
  // In rising order, those that its usual board can make. None if a crystal decides.
  std::vector<std::int64_t> settings;
};

// As a design would write it, with no digit lost.
std::string exact_hertz(std::int64_t hertz);

TargetFlag cpu_clock_flag();

// The clock of --cpu-clock, or else the usual one. Refuses a design whose tick is not a whole number of its
// cycles.
CpuClock chosen_cpu_clock(const BuildRequest& request, const CpuSpeeds& speeds);

}  // namespace phic::mcu
