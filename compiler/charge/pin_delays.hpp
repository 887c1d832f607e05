#pragma once

#include <array>
#include <map>
#include <set>
#include <vector>

#include "compiler/charge/sensor_graph.hpp"
#include "compiler/load/corner.hpp"

namespace phic::charge {

struct EdgeKind {
  PinId pin = 0;
  Level from = 0;
  Level to = 0;

  auto operator<=>(const EdgeKind&) const = default;
};

// How long after its tick each edge of the sensor's pins passes 50 %, with its driver and its load, and how
// long its ramp lasts. Each edge is taken alone. Times are in seconds.
class PinDelays {
 public:
  struct Timing {
    Uncertain middle;
    double driver_delay = 0;  // the nominal part of `middle` that is not the load's
    double ramp = 0;          // from 0 to 100 %, at its slowest
  };

  // Throws a DesignError if a delay or a load is too large to follow.
  PinDelays(const Design& design, const SensorGraph& graph, double tick);

  // The same, with every edge at its tick.
  PinDelays prompt() const;

  const SensorGraph& graph() const { return graph_; }
  double tick() const { return tick_; }
  const std::map<EdgeKind, Timing>& timings() const { return timings_; }
  // The pins whose edges move the charge differently if they come before this pin's, or after.
  PinMask rivals(PinId pin) const { return rivals_[pin]; }
  // The pins of each cell whose wells are made by its clocks alone: those with three phases or more.
  const std::vector<PinMask>& cells() const { return cells_; }

 private:
  void find_rivals();

  const SensorGraph& graph_;
  double tick_;
  std::map<EdgeKind, Timing> timings_;
  std::array<PinMask, max_pins> rivals_{};
  std::vector<PinMask> cells_;
};

// Two edges that nominally come `gap` seconds apart, and that their tolerances can put in the other order.
struct Swap {
  EdgeKind first;
  EdgeKind second;
  double gap = 0;

  auto operator<=>(const Swap&) const = default;
};

struct SwapCorner {
  load::Corner corner;
  PinId pin = 0;  // whose edges it moves
  bool is_late = false;
};

// Values of the tolerances that between them bring about each swap: every pin as late as it can be against
// the edges that it may pass, and as early.
std::vector<SwapCorner> swap_corners(const PinDelays& delays, const std::set<Swap>& swaps);

}  // namespace phic::charge
