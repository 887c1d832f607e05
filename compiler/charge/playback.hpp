#pragma once

#include <string>
#include <vector>

#include "compiler/charge/fault.hpp"
#include "compiler/charge/sensor_graph.hpp"

namespace phic::charge {

// A mode's waveform under one binding, for looking up what happened at a moment.
class Playback {
 public:
  // `left` is where another mode has left the pins, if one came first.
  Playback(const Design& design, const SensorGraph& graph, const Mode& mode, const Binding& binding,
           std::optional<Levels> left);

  const Node* cycle() const { return cycle_; }
  Levels entry(int cycle) const { return cycle == 0 ? start_ : cycle_->levels_after(start_); }
  double cycle_seconds() const { return design_.seconds(cycle_->ticks); }
  // From reset.
  double seconds_at(const Moment& moment) const;
  Levels levels(const Moment& moment) const;
  // The row that last set one of the moment's pins, or else the mode.
  Span row_at(const Moment& moment) const;
  std::vector<std::string> path(const Moment& moment) const;
  // The innermost sequence around the chart that plays at the moment, or else the mode.
  Span sequence_at(const Moment& moment) const;
  // The outermost `repeat` around the moment that moves none of these pins, if there is one.
  Span repeat_without(PinMask pins, const Moment& moment) const;
  // The last moment up to this one at which its pins were high; itself if there is none in the cycle.
  Moment last_high(const Moment& moment) const;

 private:
  // An edge of one cycle may reach its pin in the next.
  Moment in_cycle(Moment moment) const;
  Span block_named(const std::string& label) const;

  const Design& design_;
  const SensorGraph& sensor_;
  const Mode& mode_;
  Binding binding_;
  mutable Graph graph_;
  const Node* cycle_;
  Levels start_;
  Ticks startup_ticks_;
};

}  // namespace phic::charge
