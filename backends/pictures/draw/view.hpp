#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/design/design.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::pictures::draw {

// What the user asks to see: by default, the first cycle of a mode.
struct Request {
  const Design& design;
  const Mode& mode;
  Binding binding;
  std::optional<Block> block;    // drawn alone, in place of the mode
  std::optional<Rational> from;  // seconds after reset, or into the block
  std::optional<Rational> to;
  PinMask pins = 0;  // by default those that the block sets, or all
};

// A finding in a picture.
struct Marker {
  int number = 0;  // the same in every picture of one review
  const Diagnostic* finding = nullptr;
  PinMask pins = 0;
  std::optional<Ticks> tick;  // empty if it belongs to the pins as a whole
};

// The waveform that a picture shows. It points into the design and the findings.
struct View {
  const Design* design = nullptr;
  Graph graph;
  const Node* node = nullptr;    // with no run-time counts; it may reach past the window
  const Node* cycles = nullptr;  // the repeat in `node` that stands for a mode's endless cycles
  Levels entry;
  Ticks from = 0;
  Ticks to = 0;
  PinMask pins = 0;

  std::map<const Node*, std::string> calls;  // of the blocks in `node`, with their arguments
  std::string title;
  std::string subtitle;
  std::vector<Marker> markers;
  std::int64_t findings_elsewhere = 0;
};

// Throws a UsageError for a window with nothing in it.
View make_view(const Request& request, const Diagnostics& findings);

// The few edges around a finding. Empty if it has no time, or does not arise with the default inputs.
std::optional<View> close_up(const Design& design, const Marker& marker);

// "error[pulse-width]: RG is high for ...", on one line.
std::string marker_text(const Marker& marker);

// A sentence on the errors and warnings that have no marker; empty if there are none.
std::string elsewhere_text(const View& view);

}  // namespace phic::pictures::draw
