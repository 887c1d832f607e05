#pragma once

#include <array>
#include <vector>

#include "compiler/limits.hpp"
#include "compiler/waveform/graph.hpp"

namespace phic::capture {

// Finds the nested repeats in a stream of nodes. Each stage makes a repeat of whatever comes twice in a row,
// and hands its result to the next:
//
//   x a b a b a b y x a b a b a b y      becomes      x 3(a b) y x 3(a b) y      and then      2(x 3(a b) y)
class LoopFinder {
 public:
  explicit LoopFinder(Graph& graph) : graph_(graph) {}

  void add(const Node* node) { push(0, node); }
  // How many parts are in no loop so far.
  std::size_t size() const { return parts_.size(); }
  // All that was added. The finder is then empty.
  std::vector<const Node*> finish();

 private:
  struct Stage {
    std::vector<const Node*> pending;  // or the body of the repeat that is under way
    std::int64_t passes = 0;
    std::size_t next = 0;  // of the body
  };

  void push(std::size_t depth, const Node* node);
  void end_repeat(std::size_t depth);
  void hand_on(std::size_t depth, std::size_t count);

  Graph& graph_;
  std::array<Stage, limits::loop_depth> stages_;
  std::vector<const Node*> parts_;
};

}  // namespace phic::capture
