#pragma once

#include "compiler/design/design.hpp"
#include "compiler/load/corner.hpp"
#include "compiler/load/edge_window.hpp"
#include "compiler/load/polyline.hpp"

namespace phic::load {

// When an edge passes 10 %, 50 % and 90 % of its way.
struct EdgeTiming {
  Uncertain leave;
  Uncertain middle;
  Uncertain arrive;
};

// What the board's drivers make of the ticks: straight ramps. At a pin with no `resistance`, that is the
// waveform. A bias that the design does not give counts as 0 V.
class Drivers {
 public:
  // `tick` is in seconds; a capture has its own.
  Drivers(const Design& design, double tick);

  const Design& design() const { return *design_; }
  const Pin& pin(PinId id) const { return design_->pins[id]; }
  const EdgeShape& shape(const PinEdge& edge) const { return pin(edge.pin).edges[edge.from][edge.to]; }
  double seconds(Ticks ticks) const { return static_cast<double>(ticks) * tick_; }

  // A pin's usual delay, and that in whole ticks. Edges of different pins are put in order by these.
  double delay(PinId id) const { return delays_[id]; }
  Ticks lag(PinId id) const { return lags_[id]; }
  Ticks moment(const PinEdge& edge) const { return edge.tick + lag(edge.pin); }
  // How far from its moment any ramp of the pin can stretch, in seconds.
  double reach(PinId id) const { return reaches_[id]; }

  Uncertain volts(PinId id, Level level) const;
  EdgeTiming timing(const PinEdge& edge) const;
  Ramp ramp(const PinEdge& edge, const Corner& corner = {}) const;
  // The corner places the ramps; the levels keep their tolerances.
  Uncertain volts_at(const EdgeWindow& window, PinId id, double time, const Corner& corner) const;
  Polyline polyline(const EdgeWindow& window, PinId id, const Corner& corner = {}) const;

  // The tolerances that move the window's ramps, and those of its pins' levels.
  Unknowns timing_unknowns(const EdgeWindow& window) const;
  Unknowns level_unknowns(const EdgeWindow& window) const;

 private:
  const Design* design_;
  double tick_;
  std::vector<double> delays_;
  std::vector<Ticks> lags_;
  std::vector<double> reaches_;
};

}  // namespace phic::load
