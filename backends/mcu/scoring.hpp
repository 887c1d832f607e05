#pragma once

#include <vector>

#include "backends/mcu/score.hpp"

// From the waveform's graph to a score.
namespace phic::mcu {

// What the compiler knows of the pins at some point.
struct KnownLevels {
  Levels levels;  // lowest where unknown
  PinMask unknown = 0;

  // What is true whichever of the two came about.
  KnownLevels or_else(const KnownLevels& other) const;
  auto operator<=>(const KnownLevels&) const = default;
};

struct InputRange {
  std::int64_t least = 0;
  std::int64_t most = 0;
};

// The values of the inputs for which a score holds: one range for each of Design::inputs.
using InputCase = std::vector<InputRange>;

struct ScoreStyle {
  Cycles cycles_per_tick = 1;
  bool peel = false;             // a first pass that starts from other levels than the rest is written out
  bool absolute = false;         // no beat has `keep` bits; needs `peel`, and an entry that is wholly known
  std::int64_t sure_passes = 0;  // an input that could give a loop fewer has a case for each such value
};

struct CaseScore {
  InputCase inputs;
  Score score;
  KnownLevels exit;
};

// Scores that together cover every value of the inputs. There are several only where no one score can be
// right both when a run-time loop plays and when it does not. Throws ScoreTooLarge.
std::vector<CaseScore> score_cases(const Design& design, const Node* node, const KnownLevels& entry,
                                   const ScoreStyle& style);

// Where `node` leaves the pins, whatever the inputs.
KnownLevels levels_after_any_count(const Design& design, const Node* node, const KnownLevels& entry);

}  // namespace phic::mcu
