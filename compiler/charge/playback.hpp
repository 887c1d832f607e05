#pragma once

#include <string>
#include <vector>

#include "compiler/charge/charge_state.hpp"
#include "compiler/charge/electrodes.hpp"

namespace phic::charge {

// A mode's waveform under one binding, for looking up what happened at a moment.
class Playback {
 public:
  Playback(const Design& design, const Electrodes& electrodes, const Mode& mode, const Binding& binding);

  double cycle_seconds() const { return design_.seconds(cycle_->ticks); }
  // From reset.
  double seconds_at(const Moment& moment) const;
  Levels levels(const Moment& moment) const;
  // The row that last set one of the moment's pins, or else the mode.
  Span row_at(const Moment& moment) const;
  std::vector<std::string> path(const Moment& moment) const;
  // The innermost sequence around the chart that plays at the moment, or else the mode.
  Span sequence_at(const Moment& moment) const;
  // The last moment up to this one at which its pins were high; itself if there is none in the cycle.
  Moment last_high(const Moment& moment) const;

  // Seconds that the photodiodes of a read gate have gathered light for, when its pulse ends at `read`.
  double exposure(std::size_t gate, const Moment& read) const;

 private:
  Levels entry(int cycle) const { return cycle == 0 ? start_ : cycle_->levels_after(start_); }

  const Design& design_;
  const Electrodes& electrodes_;
  const Mode& mode_;
  Graph graph_;
  const Node* cycle_;
  Levels start_;
  Ticks startup_ticks_;
};

}  // namespace phic::charge
