#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/waveform/levels.hpp"
#include "dsl/source.hpp"

namespace phic {
inline namespace waveform {

// A chart's entry. It makes an edge only if the pin is at another level by then.
struct Setting {
  PinId pin = 0;
  Level level = 0;
  Span origin;  // the row's entries

  auto operator<=>(const Setting&) const = default;
};

// How often a repeat plays its body.
struct Count {
  enum class Kind {
    fixed,
    input,    // offset + sign * the input; never negative within the input's range
    trigger,  // once, and again until the trigger has been seen
  };

  Kind kind = Kind::fixed;
  std::int64_t times = 0;  // with inputs at their defaults and no wait for a trigger
  std::size_t source = 0;  // index into Design::inputs or Design::triggers
  std::int64_t offset = 0;
  int sign = 1;
  Span origin;  // of a run-time count

  auto operator<=>(const Count&) const = default;
};

// A piece of waveform, in a graph whose equal nodes are shared. A node does not know the levels that it
// starts from: a pin holds until something sets it.
struct Node {
  enum class Kind { step, sequence, repeat };

  Kind kind = Kind::sequence;
  std::vector<Setting> settings;      // step: made at its first tick; in order of pin
  std::vector<const Node*> children;  // sequence: in order, and none means nothing plays; repeat: the body
  Count count;                        // repeat

  // Where a sequence came from. Neither changes what it plays.
  std::string label;               // the chart, sequence or mode
  std::vector<const Node*> lanes;  // of the `together` that was merged into it

  // If `run_time`, `ticks` is that of Count::times, the masks cover every count, and `exit` means nothing.
  bool run_time = false;  // it holds a count that is not fixed
  Ticks ticks = 0;        // at least 1 for a step
  PinMask touched = 0;    // the pins that it sets
  PinMask varied = 0;     // those that it sets to more than one level
  Levels exit;            // where it leaves them

  const Node* body() const { return children.front(); }

  // How often the children play, with inputs at their defaults.
  std::int64_t passes() const { return kind == Kind::repeat ? count.times : 1; }
  // These two are only for a node without run-time counts.
  Levels levels_after(Levels entry) const { return entry.overlaid(touched, exit); }
  // The pins that make an edge.
  PinMask moves(Levels entry) const { return varied | (touched & entry.differences(exit)); }
};

}  // namespace waveform
}  // namespace phic
