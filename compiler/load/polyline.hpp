#pragma once

#include <algorithm>
#include <vector>

namespace phic::load {

// A driver's edge from 0 % to 100 %, in seconds.
struct Ramp {
  double start = 0;
  double end = 0;

  // How much of the edge is made by then.
  double share(double time) const {
    if (time >= end) return 1;
    return time <= start ? 0 : (time - start) / (end - start);
  }
};

// Volts against seconds: straight between points, and flat before the first and after the last.
struct Polyline {
  struct Point {
    double time = 0;
    double volts = 0;
  };

  struct Edge {
    Ramp ramp;
    double swing = 0;
  };

  std::vector<Point> points;  // at least one, in order of time

  // Ramps that overlap add up.
  static Polyline from_edges(double initial, std::vector<Edge> edges);
  double at(double time) const;
};

}  // namespace phic::load
