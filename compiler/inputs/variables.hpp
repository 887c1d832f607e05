#pragma once

#include <map>
#include <vector>

#include "compiler/budget.hpp"
#include "compiler/design/design.hpp"
#include "compiler/inputs/polynomial.hpp"
#include "compiler/waveform/fold.hpp"

namespace phic::inputs {

// What the hardware decides, as the variables of polynomials: first Design::inputs, and then the passes of
// each `repeat until`. Each such loop has its own variable, since a trigger may come soon in one and late in
// another.
class Variables {
 public:
  // The `repeat until` loops in `played` may wait for a long time. Any other plays once.
  Variables(const Design& design, Budget& budget, const std::vector<const Node*>& played = {});
  Variables(const Variables&) = delete;
  Variables& operator=(const Variables&) = delete;

  const InputBox& box() const { return box_; }
  const Point& defaults() const { return defaults_; }
  // The later a variable is first read, the earlier it comes. Then a loop splits a set at its root, which is
  // quick.
  const std::vector<Variable>& order() const { return order_; }
  Binding binding(const Point& point) const;

  // How often a repeat plays: a constant, or a constant plus or minus one variable.
  Polynomial passes(const Count& count) const;
  // In ticks.
  const Polynomial& length(const Node* node) { return lengths_(node); }

 private:
  void add_waits(const std::vector<const Node*>& played);

  const Design& design_;
  InputBox box_;
  Point defaults_;
  std::vector<Variable> order_;
  std::map<Span, Variable> trigger_loops_;  // by Count::origin
  Fold<Polynomial> lengths_;
};

}  // namespace phic::inputs
