#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "compiler/charge/event.hpp"
#include "compiler/inputs/polynomial.hpp"

namespace phic::charge {

struct Script;

// What a count gains with each step of each input: a linear polynomial with no constant.
using Slope = inputs::Polynomial;

// A script played some number of times. While the inputs are being swept, neighbours that do the same to the
// charge are joined, which takes the input out of `repeat n { a; } repeat 500 - n { b; }`.
struct Part {
  const Script* body = nullptr;
  std::int64_t times = 1;
  Slope slope;

  bool is_fixed() const { return slope.is_constant(); }
};

// What a count must keep to, for other values of the inputs to behave like the ones in hand.
struct CountBound {
  Slope slope;
  std::optional<std::int64_t>
      spare;  // it may be this many fewer, or any number more; if empty, it must not change
};

// A waveform's events, compressed as the waveform is. A short one is a plain list.
struct Script {
  std::vector<Event> events;
  std::vector<Part> parts;           // only if there are no events
  std::optional<CountBound> bound;   // only if there is neither. It matters only if the sensor holds charge.
  bool bounds_pixel_clocks = false;  // then it matters only if a horizontal register does
  Offset ticks = 0;
  bool reads = false;   // it holds a readout pulse, or the end of an exposure
  bool varies = false;  // some part, however deep, has a slope or a bound
  unsigned syncs = no_sync;

  bool is_list() const { return parts.empty() && !bound; }
  bool is_one_burst() const { return events.size() == 1 && events.front().burst; }
};

enum class Joining {
  exact,
  // A line with a substrate pulse among its pixels also stands for one without. That may show a pulse where
  // there is none, but hides none.
  conservative,
};

// The parts, one after another. `capacity` is that of a Burst.
Script join_parts(const std::vector<Part>& parts, std::int64_t capacity, Joining joining);

// After how many passes a script that only clocks the horizontal registers has given each so many pixel
// clocks, if it gives it any.
std::int64_t passes_to_empty(const Script& burst, std::int64_t pixels);

// A box of values of the inputs. The charge is followed at its least corner, and the box shrinks to the
// values that are proved to behave like that corner.
struct Reach {
  inputs::InputBox box;

  bool keeps(const CountBound& bound) const;
  void shrink_to(const CountBound& bound);
};

}  // namespace phic::charge
