#pragma once

#include <vector>

#include "compiler/charge/ledger.hpp"
#include "compiler/charge/script.hpp"

namespace phic::charge {

// Ordinary lines never leave the charge as it was, but each changes the same numbers by the same amounts: the
// next row is one more, and a column has one packet less. That goes on until some number meets another, such
// as the end of the window or the join of two sections. Up to there, the lines need not be played.
class Progress {
 public:
  // `body` is a plain list of events, with no readout.
  Progress(const SensorGraph& graph, const Ledger& ledger, const Script& body);

  // The most cells that one pass can move a packet by, and some to spare.
  std::int64_t margin() const { return margin_; }
  // Given the states before, between and after two passes: how many more are sure to do likewise.
  std::int64_t passes_alike(ChargeState first, ChargeState second, ChargeState third);
  // Makes the change of so many passes.
  void advance(ChargeState& state, std::int64_t passes) const;

 private:
  const SensorGraph& graph_;
  const Ledger& ledger_;
  std::int64_t margin_ = 4;
  std::vector<std::int64_t> steps_;
};

}  // namespace phic::charge
