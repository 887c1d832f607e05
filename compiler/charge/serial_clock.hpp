#pragma once

#include "compiler/charge/edge_queue.hpp"
#include "compiler/charge/event.hpp"

namespace phic::charge {

// All that the past means for one horizontal register and its output, apart from where the charge is.
struct SerialState {
  PinMask high = 0;        // the phases that are high. One with several pins switches when they all have.
  bool on_last = false;    // two phases: the charge is under the last
  bool is_behind = false;  // more: the charge has gone back over the boundary at which pixels are counted
  bool advanced = false;   // since the gate that a row falls through was opened

  bool was_reset = false;  // these two: since the last arrival
  bool reset_sampled = false;
  bool was_drained = false;  // these two: since the last pixel
  bool was_shifted = false;
  PixelFate fate;  // of that pixel, so far

  bool operator==(const SerialState&) const = default;
};

// Finds what the edges do to a horizontal register.
class SerialClock {
 public:
  SerialClock(const SensorGraph& graph, std::size_t index);

  SerialState state_at(Levels levels) const;
  // The declared samples of an instant, which see what was there before it.
  void sample(SerialState& state, const Instant& instant, Track& track) const;
  void clock(SerialState& state, const Instant& instant, Track& track) const;
  // For a vertical edge, once the pins are at `levels`.
  Switch::Entry enter(SerialState& state, Levels levels) const;

 private:
  bool step_two_phases(SerialState& state, PinMask high, Track& track) const;
  bool step_phases(SerialState& state, const Instant& instant, Track& track) const;
  void arrive(SerialState& state, const Instant& instant) const;
  bool is_filling(Levels levels) const;
  bool entry_is_last() const { return register_.entry == register_.cell.back(); }

  const SensorGraph& graph_;
  const SensorGraph::Register& register_;
  std::vector<PinMask> ring_;  // the phases, turned so that a pixel is counted as it leaves the last
  bool samples_video_;
};

}  // namespace phic::charge
