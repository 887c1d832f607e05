#pragma once

#include <functional>

#include "compiler/elaborate/context.hpp"

namespace phic::elaborate {

// The output of a driver chip that `via = U1.V1` names, and its figures as tolerances.
class ChipOutput {
 public:
  // Throws a DesignError unless the output exists, is free, and has a state for each of the pin's levels.
  ChipOutput(Context& context, const Expression& written, const Pin& pin);

  Via via() const { return via_; }
  std::optional<Stated> resistance();
  // These report a figure that is not known. `upper` is the edge's higher level.
  Stated edge_time(const Pin& pin, Level upper, bool rises);
  // To the 50 % point of an edge that takes `edge_time`.
  Stated delay(const Pin& pin, bool rises, const Uncertain& edge_time);

 private:
  const DriverChip& chip() const { return context_.design.drivers[via_.driver].chip; }
  const DriverChip::Output& output() const { return chip().outputs[via_.output]; }
  using FigureOf = std::function<const Range&(const DriverChip::Column&)>;
  Stated figure(const FigureOf& figure_of, const Pin& pin, const std::string& key);
  Stated spanning(const std::vector<double>& stated);

  Context& context_;
  Span span_;
  Via via_;
  std::vector<DriverChip::Column> columns_;  // without the test load
  std::map<const Range*, Stated> figures_;   // each is one unknown, however many edges it shapes
};

}  // namespace phic::elaborate
