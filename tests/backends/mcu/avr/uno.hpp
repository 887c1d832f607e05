#pragma once

#include <functional>

#include "tests/support/firmware.hpp"

namespace phic::test {

// One call of tg_play, in CPU cycles from reset.
struct UnoCall {
  std::int64_t begin = 0;
  std::int64_t end = 0;
  std::vector<WordChange> changes;
};

struct UnoRun {
  Word idle = 0;           // the lines at the first call
  Word outputs = 0;        // the pins that are outputs at the end
  bool disturbed = false;  // whether a pin that is not a line changed during a call
  bool interrupts_on = false;
  std::vector<UnoCall> calls;
};

// The pins that the outside holds high, given the number of the call and the cycles since the first change of
// a line (negative before it).
using UnoStimulus = std::function<Word(std::size_t call, std::int64_t cycle)>;

// Builds the folder's tg files into a program that runs `statements` after tg_init, with a timer interrupt
// enabled, and runs it in simavr. The statements call play(mode, cycles). Pins that are neither `lines` nor
// `triggers` start as a pattern of pull-ups.
UnoRun run_uno(const Scratch& folder, const std::string& statements, Word lines, Word triggers = 0,
               const UnoStimulus& stimulus = {}, std::int64_t most_cycles = 200'000'000);

// The changes, with the first moved to the cycle of the first of `wanted`.
std::vector<WordChange> aligned_with(std::vector<WordChange> changes, const std::vector<WordChange>& wanted);

}  // namespace phic::test
