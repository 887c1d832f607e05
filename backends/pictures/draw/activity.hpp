#pragma once

#include "backends/pictures/draw/axis.hpp"

// What a pin does, in as much detail as a picture can hold. No answer costs more for a longer repeat.
namespace phic::pictures::draw {

// The ticks in [from, to) at which one of `pins` changes, but no more than `most`.
std::vector<Ticks> first_edges(const View& view, PinMask pins, Ticks from, Ticks to, std::size_t most);

Level level_before(const View& view, PinId pin, Ticks tick);

// The lowest and the highest level of a pin, from just before `from` until `to`.
struct Swing {
  Level least = 0;
  Level most = 0;
  bool operator==(const Swing&) const = default;
};
Swing swing_of(const View& view, PinId pin, Ticks from, Ticks to);

// Edges too close to tell apart, from the first to just past the last.
struct Burst {
  Ticks from = 0;
  Ticks to = 0;
};
// Those of a shown segment whose edges are on average less than `spacing` ticks apart.
std::vector<Burst> bursts_of(const View& view, PinId pin, const Segment& segment, double spacing);

// One column of a picture that is made of characters.
struct Cell {
  Level before = 0;
  Level after = 0;
  Swing swing;
  std::size_t edges = 0;  // counted up to 2
  bool dense = false;     // part of a burst
  bool is_break = false;
};
std::vector<Cell> cells_of(const View& view, const Axis& axis, PinId pin);

}  // namespace phic::pictures::draw
