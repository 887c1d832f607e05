#pragma once

#include <map>

#include "compiler/charge/sensor_graph.hpp"

namespace phic::charge {

// Finds the exposures of a sensor with no photodiodes. It has no readout pulse, and phic does not see its
// shutter, so an exposure is a rest of the clocks of its lit sections:
//
//   repeat 500 { shift; }          a flush. Its body is less than a frame, so it holds no exposure.
//   hold 1 s;                      longer than any rest within the flush: an exposure
//   repeat 500 { shift; scan; }    lines, whose rests are no exposure either
//
// Lengths are in ticks, with each input at its most. So an exposure is one for every value of the inputs.
class Rests {
 public:
  // What a `repeat until` counts for.
  static constexpr Ticks wait = Ticks{1} << 48;

  struct Summary {
    std::int64_t edges = 0;  // ticks at which the clocks move
    Ticks head = 0;          // before the first of them; with none, the whole length
    Ticks tail = 0;          // after the last
    Ticks inner = 0;         // the longest rest between two
    Levels exit;

    // The rest that is under way after the node, given the one before it.
    Ticks continued(Ticks rest) const;
  };

  // `played` is the waveform whose loops say how long a rest must be.
  Rests(const Design& design, const SensorGraph& graph, const Node* played, Levels entry);

  const Summary& of(const Node* node, Levels entry);
  // The length of the exposure that ends in the node, if it follows a rest that makes one; or else 0.
  Ticks exposure_ending_in(const Node* node, Levels entry, Ticks rest);
  // Whether the node is a loop of lines or shifts, and not of frames.
  bool is_within_readout(const Node* node, Levels entry);
  // Hardly longer than a line, so perhaps only the gap between two parts of a readout.
  bool is_brief(Ticks exposure) const { return exposure <= longest_line_ + longest_line_ / 2; }

 private:
  Summary of_repeat(const Node* node, Levels entry);

  const Design& design_;
  PinMask clocks_;
  std::int64_t frame_edges_ = 0;  // no fewer can read a section out
  // The least and the most, over the loops within a readout, of each one's longest rest.
  Ticks shortest_line_ = 0;
  Ticks longest_line_ = 0;
  bool is_measuring_ = true;
  std::map<std::pair<const Node*, Levels>, Summary> known_;
};

}  // namespace phic::charge
