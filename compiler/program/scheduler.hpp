#pragma once

#include <vector>

#include "compiler/inputs/input_box.hpp"
#include "compiler/program/known.hpp"
#include "compiler/program/schedule.hpp"

// From the waveform's graph to a schedule.
namespace phic::program {

struct ScheduleOptions {
  Cycles cycles_per_tick = 1;
  bool peel = false;         // a first pass that starts from other levels than the rest is peeled off
  bool whole_words = false;  // no state has `keep` bits; needs `peel`, and an entry that is wholly known
  std::int64_t fewest_passes = 0;  // an input that could give a loop fewer has a case for each such value
};

struct CaseSchedule {
  inputs::InputBox inputs;
  CycleSchedule schedule;
  KnownLevels exit;
};

// Schedules that together cover every value of the inputs. There are several only where no one schedule can
// be right both when a run-time loop plays and when it does not. Throws ScheduleTooLarge.
std::vector<CaseSchedule> schedule_cases(const Design& design, const Node* node, const KnownLevels& entry,
                                         const ScheduleOptions& options);

// What holds at the start of every cycle, whatever played before.
KnownLevels levels_between_cycles(const Design& design);

// One cycle of a mode, for one set of levels before it.
struct PlannedCycle {
  std::size_t mode = 0;
  Word entry = 0;
  Word exit = 0;
  inputs::InputBox inputs;
  CycleSchedule schedule;
};

// For a player that writes whole words: a schedule for each way in which a cycle can begin.
struct WholeWordPlan {
  PlannedCycle startup;
  std::vector<PlannedCycle> cycles;
};

// Throws ScheduleTooLarge.
WholeWordPlan plan_whole_words(const Design& design, Cycles cycles_per_tick);

}  // namespace phic::program
