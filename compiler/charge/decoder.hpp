#pragma once

#include "compiler/charge/serial_clock.hpp"

namespace phic::charge {

// All that the past means for the next events, apart from where the charge is.
struct ClockState {
  PinState pins;
  std::array<SerialState, limits::horizontal_registers> serial{};
  unsigned drained_gates = 0;  // the read gates that are open, and have been so together with the drain
  Ticks exposure = 0;          // if not 0, the next edge of a lit section ends an exposure; see Rests
  const Node* exposure_site = nullptr;
  bool has_pushed = false;      // since the last switch, what could cross to another register has done so
  bool within_readout = false;  // then no rest is an exposure

  bool operator==(const ClockState&) const = default;
};

// Turns the steps of a waveform into events.
class Decoder {
 public:
  Decoder(const PinDelays& delays, const load::Corner& corner);

  ClockState state_at(Levels levels) const;
  std::vector<Event> play(ClockState& state, const Node* step);
  const EdgeQueue& queue() const { return queue_; }

 private:
  void decode(ClockState& state, const Instant& instant, std::vector<Event>& events) const;
  std::optional<Switch> switch_vertically(ClockState& state, const Instant& instant) const;

  const SensorGraph& graph_;
  EdgeQueue queue_;
  std::vector<SerialClock> clocks_;
  PinMask exits_ = 0;
};

}  // namespace phic::charge
