#pragma once

#include <map>
#include <utility>

#include "compiler/design/design.hpp"

namespace phic::vcd {

// Counts what a piece of waveform would put into a VCD file, without playing it.
class ChangeCensus {
 public:
  struct Tally {
    Ticks timestamps = 0;  // ticks at which a line changes
    Int128 values = 0;     // changes of single lines
  };

  explicit ChangeCensus(const Design& design) : design_(design) {}

  // The node has no run-time counts.
  Tally of(const Node* node, Levels entry);

 private:
  Tally count(const Node* node, Levels entry);

  const Design& design_;
  std::map<std::pair<const Node*, Levels>, Tally> known_;
};

}  // namespace phic::vcd
