#pragma once

#include <cstdint>
#include <optional>

#include "backends/vcd/time_base.hpp"
#include "compiler/design/design.hpp"

namespace phic::vcd {

struct VcdRequest {
  const Design& design;
  const Mode& mode;
  Binding binding;
  std::optional<std::int64_t> cycles;  // by default one, or as many as `from` and `to` need
  std::optional<Rational> from;        // seconds from reset
  std::optional<Rational> to;
  bool analog = false;
};

// The stretch of waveform that a VCD file holds.
struct VcdWindow {
  // Throws a UsageError if the request leaves no such stretch.
  explicit VcdWindow(const VcdRequest& request);

  TimeBase base;
  Graph graph;
  const Node* played = nullptr;  // from reset: the start-up block, then the cycles
  Timestamp start = 0;
  Timestamp end = 0;
  Ticks first_tick = 0;  // the one that holds `start`
  Ticks end_tick = 0;    // the first that does not start before `end`
};

}  // namespace phic::vcd
