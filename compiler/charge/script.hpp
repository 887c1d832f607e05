#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "compiler/charge/event.hpp"

namespace phic::charge {

struct Script;

// A script played some number of times. While an input is being swept, neighbours that do the same to the
// charge are joined, which takes the input out of `repeat n { a; } repeat 500 - n { b; }`.
struct Part {
  const Script* body = nullptr;
  std::int64_t times = 1;
  std::int64_t slope = 0;  // what `times` gains with each step of the swept input
};

// A waveform's events, compressed as the waveform is. A short one is a plain list.
struct Script {
  std::vector<Event> events;
  std::vector<Part> parts;  // only if there are no events
  Offset ticks = 0;
  bool reads = false;   // it holds a readout pulse
  bool varies = false;  // some part, however deep, has a slope

  bool is_list() const { return parts.empty(); }
  bool is_one_burst() const { return events.size() == 1 && events.front().burst; }
};

enum class Joining {
  exact,
  // A line with a substrate pulse among its pixels also stands for one without. That may show a pulse where
  // there is none, but hides none.
  conservative,
};

// The parts, one after another. A horizontal register has `stages` stages.
Script join_parts(const std::vector<Part>& parts, std::int64_t stages, Joining joining);

// After how many passes a script that only clocks the horizontal registers has done all that it can.
std::int64_t passes_to_empty(const Script& burst, std::int64_t stages);

// How many further values of the swept input are proved to behave like the one in hand.
class Reach {
 public:
  // The same happens with `spare` passes fewer, and with any number more.
  void allow(std::int64_t spare, std::int64_t slope) {
    if (slope < 0) further_ = std::min(further_, spare / -slope);
  }
  // It matters how often a part with this slope plays.
  void pin(std::int64_t slope) {
    if (slope != 0) further_ = 0;
  }
  std::int64_t further() const { return further_; }

 private:
  std::int64_t further_ = std::numeric_limits<std::int64_t>::max();
};

}  // namespace phic::charge
