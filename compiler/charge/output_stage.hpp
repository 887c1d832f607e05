#pragma once

#include <deque>

#include "compiler/budget.hpp"
#include "compiler/charge/charge_state.hpp"
#include "compiler/charge/sensor_graph.hpp"

namespace phic::charge {

// What the summing well, the reset gate, the samples and the substrate did to the columns of a line.
struct LineReading {
  std::optional<Fault> fault;
  std::optional<Fault> unsampled;
  std::optional<Moment> shutter;
  std::int64_t whole_columns = 0;  // of the picture, claimed or not, on each output
  bool is_sampled = false;         // some claimed pixel is
};

// Holds the pixels that leave the horizontal registers to the claim. The outputs of one register share its
// clocks, so what is claimed of any of them is asked of all. Columns count from an output's first of the
// picture.
class OutputStages {
 public:
  OutputStages(const SensorGraph& graph, const Claim& claim, Budget& budget);

  Claim::Window claimed_columns(std::size_t index) const { return registers_[index].window; }
  // The pixel clocks, from 0, that bring those two columns out.
  Claim::Window claimed_clocks(std::size_t index) const;
  const LineReading& read(const ScanLine& line, std::size_t index);

 private:
  struct Register {
    std::vector<bool> claimed;
    Claim::Window window;
    std::deque<std::pair<ScanLine, LineReading>> readings;  // lines are clocked in few ways
  };

  const SensorGraph& graph_;
  const Claim& claim_;
  Budget& budget_;
  std::vector<Register> registers_;
};

}  // namespace phic::charge
