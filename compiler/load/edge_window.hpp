#pragma once

#include <cstdint>
#include <vector>

#include "compiler/waveform/levels.hpp"
#include "dsl/source.hpp"

namespace phic::load {

// Where an edge is made, for a rule that is limited to one chart, sequence or mode.
enum class InBlock : std::uint8_t {
  yes,
  first,  // inside, and the pin's first edge since the block began to play
  no,
};

struct PinEdge {
  Ticks tick = 0;
  Span origin;
  PinId pin = 0;
  Level from = 0;
  Level to = 0;
  InBlock in_block = InBlock::yes;

  bool rises() const { return to > from; }
  auto operator<=>(const PinEdge&) const = default;
};

// A stretch of waveform on a few pins, which have stood at `before` for long enough to settle. Analogue
// times in a window are seconds from its tick 0.
struct EdgeWindow {
  Levels before;
  std::vector<PinEdge> edges;  // in the order in which they reach the pins

  // The levels once the first `count` edges are made.
  Levels levels_after(std::size_t count) const {
    Levels levels = before;
    for (std::size_t i = 0; i < count; ++i) levels.set(edges[i].pin, edges[i].to);
    return levels;
  }

  // The same waveform, whichever rows of the source made it.
  EdgeWindow anonymous() const {
    EdgeWindow copy = *this;
    for (PinEdge& edge : copy.edges) edge.origin = {};
    return copy;
  }

  auto operator<=>(const EdgeWindow&) const = default;
};

}  // namespace phic::load
