#pragma once

#include <vector>

#include "compiler/design/design.hpp"

namespace phic::capture {

// The design's lines over a time in which none of them changes. Times are in the capture's ticks. The last
// interval is empty if the capture ends with an edge.
struct LineInterval {
  Ticks from = 0;
  Ticks to = 0;
  Word high = 0;
  Word unknown = 0;
  bool recorded = true;  // false from $dumpoff to $dumpon
};

class LineStream {
 public:
  virtual ~LineStream() = default;

  // Replaces `intervals` with the next ones, which follow on without a gap. None are left at the end.
  virtual void read(std::vector<LineInterval>& intervals) = 0;
};

// In seconds.
struct TimeBase {
  double tick = 0;
  double origin = 0;              // the capture's own time at tick 0
  double sample_period = 0;       // of the coarsest file; at least a tick
  double sample_uncertainty = 0;  // of the time between two logic edges

  double seconds(Ticks ticks) const { return static_cast<double>(ticks) * tick; }
  double time_of(Ticks ticks) const { return origin + seconds(ticks); }
};

// The pins' levels over a time.
struct Step {
  Ticks from = 0;
  Ticks to = 0;
  Levels levels;
};

}  // namespace phic::capture
