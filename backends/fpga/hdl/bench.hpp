#pragma once

#include <vector>

#include "backends/fpga/hdl/top.hpp"

// What a self-checking test bench plays and expects. It comes straight from the waveform, and does not depend
// on the lowering or on the table that it checks.
namespace phic::fpga::hdl {

// From reset: the start-up block and two cycles.
struct BenchRun {
  std::string title;
  std::vector<std::pair<std::size_t, std::string>> settings;  // index into TopModule::ports, binary digits
  program::RoutineId cycle = 0;
};

struct BenchPlan {
  // A task for each node. Counts are fixed or a trigger's, and no number passes 31 bits: a run is cut off
  // sooner.
  std::vector<program::Routine> tasks;
  program::RoutineId startup = 0;
  std::vector<BenchRun> runs;
  std::vector<Ticks> trigger_periods;  // each trigger is high for the last tick of each period
};

// Each mode, with the inputs at their defaults, their least and their most.
BenchPlan plan_bench(const Design& design, const TopModule& top);

}  // namespace phic::fpga::hdl
