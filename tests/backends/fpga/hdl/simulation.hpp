#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tests/support/random_design.hpp"
#include "tests/support/tools.hpp"

// Drives a built sequencer, named tg, with ports that change at every clock, and compares every tick.
namespace phic::test {

// Appends the start-up block, or one cycle of a mode.
using NaivePlay = std::function<void(std::vector<Levels>& ticks, std::optional<std::size_t> mode,
                                     const std::vector<std::int64_t>& inputs, const TriggerSeen& seen)>;

NaivePlay naive_play_of(const RandomDesign& random);
NaivePlay naive_play_of(const Design& design, std::size_t limit);

class Simulation {
 public:
  // Three stretches of `ticks` ticks or a few more, each begun by a reset that cuts the one before short.
  Simulation(const Scratch& scratch, const Design& design, const NaivePlay& play, std::uint64_t seed,
             std::size_t ticks);

  // Each returns the first line that the bench prints, which is "same" if every tick was.
  std::string icarus(const std::string& sources = "verilog/*.v") const;
  std::string ghdl() const;

 private:
  struct Port {
    std::string name;
    unsigned bits = 0;  // 0 for a single bit
  };

  const Scratch& scratch_;
  std::vector<Port> ports_;  // in the order of a line of vectors.txt, the logic lines last
  std::size_t lines_;
  std::size_t width_ = 0;
  std::size_t clocks_ = 0;
};

}  // namespace phic::test
