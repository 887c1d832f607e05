#pragma once

#include <vector>

#include "compiler/checks/input_walker.hpp"

namespace phic::checks {

// A mode, with the values of the inputs at which one switching table is in force.
struct Region {
  const Mode* mode = nullptr;
  const Node* cycle = nullptr;  // as the rules see it
  inputs::InputSet set = nullptr;
};

// Splits the values of a mode's inputs by the table that their pixel rate calls for.
std::vector<Region> regions_by_speed(const load::PinModel& model, const Mode& mode,
                                     inputs::Analysis& analysis);

// A few points that stand for all of a region.
struct WorstCases {
  // Played from reset, they put each pair of edges that the monitor selects at its least and at its greatest
  // distance, and the monitor's total at its greatest.
  std::vector<inputs::Point> from_reset;
  // Played after any of those or each other, they do the same for a change of mode or inputs.
  std::vector<inputs::Point> after_change;
};

// One for each region.
std::vector<WorstCases> worst_cases(const Design& design, const Monitor& monitor, Walker& walker,
                                    const std::vector<Region>& regions, inputs::Analysis& analysis);

}  // namespace phic::checks
