#pragma once

#include <utility>

#include "compiler/capture/measured_board.hpp"

// Edges, overshoot and cross points, from the samples themselves. `origin` is the file's time at tick 0.
namespace phic::capture {

using TimeSpans = std::vector<std::pair<double, double>>;

struct PinShapes {
  // Sums over the edges that went from 10 % to 90 %.
  struct Edge {
    double count = 0;
    double before_middle = 0;
    double after_middle = 0;

    double time() const { return (before_middle + after_middle) / count; }
    double lead() const { return time() > 0 ? before_middle / (before_middle + after_middle) : 0.5; }
  };

  std::array<std::array<Edge, max_levels>, max_levels> edges;  // [from][to]
  checks::ProbedPin extremes;
  checks::ProbeError error;
  bool has_brief_pulses = false;  // then a sample on the side of one looks like a disturbance
};

// Disturbances within `ignored`, which is in order of time, are left out.
PinShapes measure_shapes(const formats::Channel& channel, const VoltLevels& levels, const TimeSpans& ignored,
                         double origin, bool may_alias);
// Adds each pulse to the top level, with the time that it takes to die away.
void add_top_pulses(const formats::Channel& channel, const VoltLevels& levels, TimeSpans& pulses);
// How far straight lines between the samples may put an edge that takes so long.
double sampling_error(const formats::Channel& channel, double edge_time);

// A null probe is at 0 V.
checks::Observed observe_difference(const VoltProbe* first, const VoltProbe* second, double origin);
checks::Observed observe_cross_point(const VoltProbe& rising, const VoltProbe& falling, double origin);

}  // namespace phic::capture
