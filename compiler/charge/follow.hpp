#pragma once

#include "compiler/charge/ledger.hpp"
#include "compiler/charge/translator.hpp"

namespace phic::charge {

// Follows one mode's charge, under as many bindings as need be. Throws OverBudget.
class Follower {
 public:
  Follower(const Design& design, const Electrodes& electrodes, const Mode& mode, Budget& budget);

  // From an empty sensor after the start-up block, until a cycle leaves the charge as it found it. In a
  // sweep, the verdict's times mean nothing.
  Verdict follow(const Binding& binding, Sweep* sweep = nullptr);

 private:
  const Design& design_;
  const Electrodes& electrodes_;
  const Mode& mode_;
  Budget& budget_;
  Translator translator_;
};

}  // namespace phic::charge
