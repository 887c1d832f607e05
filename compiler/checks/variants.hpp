#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/checks/pixel_clock.hpp"
#include "compiler/checks/worst_cases.hpp"
#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::checks {

// A mode with values for what it reads at run time.
struct Variant {
  Scenario scenario;
  Speed speed;       // the switching table that its cycles call for
  Speed lead_speed;  // the same, but no slower than the start-up block needs
};

// The variants that stand for every value of the inputs and every wait for a trigger.
class Variants {
 public:
  Variants(const load::PinModel& model, std::vector<const Mode*> modes);

  // One for each switching table that each mode can call for.
  std::vector<const Variant*> one_for_each_table();
  // Those in which a monitor meets its extremes. Each mode's defaults come before its other variants.
  struct Cover {
    std::vector<const Variant*> from_reset;
    std::vector<const Variant*> after_change;
  };
  Cover covering(const Monitor& monitor, Walker& walker);
  // A warning, if finding them was too much work for some monitor.
  Diagnostics omissions() const;

 private:
  template <typename Work>
  bool within_budget(const std::string& topic, const Work& work);
  std::vector<const Variant*> variants_at(const std::vector<WorstCases>& cases,
                                          std::vector<inputs::Point> WorstCases::*points);
  const Variant& variant(const Mode& mode, const Binding& binding);
  Speed speed_of(const Node* node, Levels entry, bool cyclic);

  const Design& design_;
  std::vector<const Mode*> modes_;
  Budget budget_{limits::electrical_input_steps};
  std::optional<inputs::Analysis>
      analysis_;  // empty if nothing is decided at run time, or the budget is spent
  std::vector<Region> regions_;
  std::vector<std::string> omitted_;  // the topics for which only test points were tried
  Graph graph_;
  std::map<std::pair<const Mode*, Binding>, Variant> variants_;
  std::optional<PixelClockMonitor> pixel_clock_;
  std::optional<Walker> pixel_walker_;
};

}  // namespace phic::checks
