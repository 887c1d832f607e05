#pragma once

#include <set>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "compiler/checks/edge_summary.hpp"
#include "compiler/waveform/graph.hpp"
#include "compiler/waveform/hash.hpp"

namespace phic::checks {

// Plays nodes past one monitor without unrolling them. Its state is the levels and the few edges that are
// still within the filter's reach, and it remembers what each node did from each state.
//
// Take `repeat 1000 { pixel; }`, where `pixel` lasts 6 ticks and RG is high for the first, and a monitor of
// RG's pulses:
//
//   pass 1  starts with no recent edge. It makes a rise and a fall, and leaves the fall in the state.
//   pass 2  starts from that state, and ends in the same one. So the other 998 passes are like it.
//
// The summary then has a few entries, such as "a fall 1 tick after a rise, 999 times" and "a rise 5 ticks
// after a fall, 999 times". The rule checks each entry once.
class Walker {
 public:
  struct State {
    load::EdgeWindow recent;   // its tick 0 is now
    std::size_t selected = 0;  // how many of its edges the monitor has been offered
    int memory = 0;
    Levels levels;
    PinMask moved_in_block = 0;  // since the filter's marker rose

    bool operator==(const State&) const = default;
    std::size_t hash() const;
    // Equal for states that differ only in which rows of the source made their edges.
    using Shape = std::tuple<load::EdgeWindow, int, Levels, PinMask>;
    Shape shape() const { return {recent.anonymous(), memory, levels, moved_in_block}; }
  };

  struct Outcome {
    const State* exit = nullptr;
    EdgeSummary summary;  // an edge is offered once its surroundings are known, so ticks can be negative
  };

  // Thrown when so many edges are within each other's reach that following them would cost too much.
  struct TooManyEdges {};

  Walker(const load::PinModel& model, const Monitor& monitor);

  const State* at_rest(Levels levels);
  // The node must have no run-time counts, and outlive the walker.
  const Outcome& play(const Node* node, const State* entry);
  const Outcome& play_pause(Ticks ticks, const State* entry) { return play(pauses_.step(ticks), entry); }
  // Offers the edges that still wait, as if no more came.
  Outcome flush(const State* entry);
  // A stretch with no edges.
  EdgeSummary pause(Ticks ticks) const;
  bool is_still(const Node* node, const State* entry) const {
    return (node->moves(entry->levels) & (monitor_->filter.pins | monitor_->filter.marker)) == 0;
  }
  // An edge is forgotten this many ticks after it is made.
  Ticks horizon() const { return horizon_; }

  // For carrying on from another walker of the same monitor.
  const State* adopt(State state);
  const EdgeContext* adopt(EdgeContext context);
  // Roughly the bytes that it holds.
  std::size_t footprint() const { return footprint_; }

 private:
  struct Key {
    const Node* node;
    const State* state;

    bool operator==(const Key&) const = default;
    std::size_t hash() const { return hash_with(0, node, state); }
  };

  Outcome play_step(const Node* node, const State* entry);
  Outcome play_sequence(const Node* node, const State* entry);
  Outcome play_repeat(const Node* node, const State* entry);
  Outcome wait(State state, Ticks ticks);
  EdgeContext candidate(const load::EdgeWindow& recent, std::size_t centre) const;
  // How many ticks apart two pins' edges can see each other.
  Ticks joint_reach(PinId a, PinId b) const {
    return joint_reaches_[rank_[a] * monitor_->filter.order.size() + rank_[b]];
  }

  const load::PinModel* model_;
  const Monitor* monitor_;
  Graph pauses_;
  std::vector<Ticks> joint_reaches_;
  std::array<std::size_t, max_pins> rank_{};  // among edges of one moment
  PinId widest_ = 0;                          // the pin with the longest reach
  Ticks lookahead_ = 0;                       // an edge is offered this long after its moment
  Ticks horizon_ = 0;
  std::size_t footprint_ = 0;
  std::size_t crowded_edges_ = 0;
  std::unordered_set<State, MemberHash> states_;
  std::set<EdgeContext> contexts_;
  std::unordered_map<Key, Outcome, MemberHash> outcomes_;
};

}  // namespace phic::checks
