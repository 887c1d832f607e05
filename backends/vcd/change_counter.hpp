#pragma once

#include <map>
#include <utility>

#include "compiler/design/design.hpp"

namespace phic::vcd {

// Counts what a piece of waveform would put into a VCD file, without playing it.
class ChangeCounter {
 public:
  struct Counts {
    Ticks timestamps = 0;  // ticks at which a line changes
    Int128 values = 0;     // changes of single lines
  };

  explicit ChangeCounter(const Design& design) : design_(design) {}

  // The node has no run-time counts.
  Counts of(const Node* node, Levels entry);

 private:
  Counts count(const Node* node, Levels entry);

  const Design& design_;
  std::map<std::pair<const Node*, Levels>, Counts> known_;
};

}  // namespace phic::vcd
