#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "compiler/waveform/graph.hpp"

namespace phic {
inline namespace waveform {

// What the hardware would learn at run time.
struct Binding {
  std::vector<std::int64_t> inputs;  // one for each of Design::inputs
  std::vector<std::int64_t> passes;  // one for each of Design::triggers: how often its loops play

  std::vector<Ticks> waits;  // empty, or one for each trigger: its loops last at least this long
  std::map<Span, std::int64_t> loop_passes;  // in place of `passes` for single loops, by Count::origin

  std::int64_t times(const Count& count, Ticks body = 0) const;  // the body's length matters only to `waits`
  // Whether some trigger's loops may play more than once.
  bool is_waiting() const;
  auto operator<=>(const Binding&) const = default;
};

// The node with every run-time count made fixed.
const Node* bind_counts(Graph& graph, const Node* node, const Binding& binding);

}  // namespace waveform
}  // namespace phic
