#pragma once

#include <memory>

#include "compiler/charge/charge_stream.hpp"

namespace phic::charge {

// The state in which a mode finds the sensor.
struct ModeEntry {
  const Mode* after = nullptr;  // if null, it follows the start-up block
  Levels levels;                // as `after` leaves the pins
  OtherModes others;
};

// Follows one mode's charge at one corner of the tolerances, under as many bindings as need be. Throws
// OverBudget.
class Follower {
 public:
  Follower(const Design& design, const PinDelays& delays, const Mode& mode, const load::Corner& corner,
           Budget& budget);

  // From an empty sensor, until a cycle leaves the charge as it found it. After another mode, the first cycle
  // may be spoilt and is not judged. In a sweep, the verdict's times mean nothing.
  Verdict follow(const ModeEntry& entry, const Binding& binding, Sweep* sweep = nullptr);
  // Only moves the pins, for a mode that claims no picture.
  void pass_through(const ModeEntry& entry, const Binding& binding, Sweep* sweep);

  // These two are of all the runs so far: where they leave the pins, and the edges that a tolerance can swap.
  const std::set<Levels>& exits() const { return exits_; }
  const std::set<Swap>& swaps() const { return translator_.decoder().queue().swaps(); }

 private:
  Verdict follow_with(Pauses pauses, const ModeEntry& entry, const Binding& binding, Sweep* sweep);
  ClockState enter(const ModeEntry& entry, std::optional<Ticks>& rest);

  const Design& design_;
  const Mode& mode_;
  Budget& budget_;
  std::unique_ptr<Rests> rests_;
  Translator translator_;
  std::set<Levels> exits_;
};

}  // namespace phic::charge
