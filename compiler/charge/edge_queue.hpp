#pragma once

#include <functional>

#include "compiler/charge/pin_delays.hpp"

namespace phic::charge {

// The pins, and the edges that are on their way to them or were made a moment ago.
struct PinState {
  struct Edge {
    std::int64_t due = 0;  // in subticks from now; negative once it has passed 50 %
    Ticks age = 0;         // since its tick
    EdgeKind kind;
    bool ends_exposure = false;

    bool operator==(const Edge&) const = default;
  };

  Levels commanded;
  Levels levels;
  std::vector<Edge> edges;  // in order of `due`

  bool operator==(const PinState&) const = default;
};

// Edges that pass 50 % together.
struct Instant {
  Levels before;
  Levels after;
  Ticks tick = 0;  // of the latest of them, from the start of the step in which they arrive
  std::optional<Ticks> exposure_end;  // if they end one: the tick of the first edge to be made after it
  PinMask shallow = 0;                // the pins of each cell whose ramps leave too shallow a well
  double depth = 1;                   // of the shallowest, as a share of the swing
};

// Puts the edges of a waveform in the order of their 50 % points, at one corner of the tolerances.
//
// With a tick of 20 ns and RG 50 ns slower than H1, a step that raises RG leaves that edge in the state, due
// in 2.5 ticks. It comes out in a later step, between the edges of H1 that are made meanwhile. What all the
// pins' delays have in common is left out, so that as a rule nothing waits.
class EdgeQueue {
 public:
  EdgeQueue(const PinDelays& delays, const load::Corner& corner);

  // Plays one step. Its edges on `ending_exposure` are marked as such.
  void play(PinState& state, const Node* step, PinMask ending_exposure,
            const std::function<void(const Instant&)>& arrive);
  // Takes out the past edges that cannot bear on a node which sets only these pins, so that a loop of pixels
  // is alike however long ago a slow vertical edge came. They are put back once the node's ticks have passed.
  std::vector<PinState::Edge> set_aside(PinState& state, PinMask touched) const;
  void put_back(PinState& state, const std::vector<PinState::Edge>& edges, Ticks ticks) const;
  // Those of the steps played so far.
  const std::set<Swap>& swaps() const { return swaps_; }

 private:
  struct Delay {
    const PinDelays::Timing* timing = nullptr;
    std::int64_t due = 0;
    double spread = 0;  // in subticks
    double ramp = 0;
  };

  const Delay& delay_of(EdgeKind kind) const { return table_[kind.pin][kind.from][kind.to]; }
  void find_memories();
  void enqueue(PinState& state, PinState::Edge edge);
  bool is_crossing(const PinState::Edge& edge, const PinState::Edge& other) const;
  void note_swap(const PinState::Edge& first, const PinState::Edge& second);
  double depth_at(const PinState& state, PinMask cell, double time) const;
  double least_depth(const PinState& state, PinMask cell, std::int64_t now) const;
  int direction(EdgeKind kind) const;

  const PinDelays& delays_;
  std::int64_t subticks_;  // to a tick
  std::vector<std::array<std::array<Delay, max_levels>, max_levels>> table_;
  std::array<std::int64_t, max_pins> memory_{};       // for how long an edge that has come still matters
  std::array<std::int64_t, max_pins> swap_memory_{};  // and for how long to more than its own cell
  std::int64_t horizon_ = 0;                          // after so many ticks no edge does
  std::set<Swap> swaps_;
};

}  // namespace phic::charge
