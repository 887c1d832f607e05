#pragma once

#include <map>
#include <memory>

#include "compiler/checks/walker.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::checks {

// A mode with values for what it reads at run time.
struct Variant {
  Scenario scenario;
  Speed speed;       // the switching table that its cycles call for
  Speed lead_speed;  // the same, but no slower than the start-up block needs
};

// "24.54 MHz" is 24.5454... MHz in every real camera.
inline constexpr double frequency_slack = 0.001;

// The table for a pixel clock whose rising edges come this close, or never.
Speed speed_for(const Sensor& sensor, std::optional<double> shortest_period);

// A monitor on the rising edges of the sensor's pixel clock, which notes the least distance between two.
struct PixelClockMonitor : Monitor {
  explicit PixelClockMonitor(PinId pin);
  std::optional<int> select(const EdgeContext& candidate, int& memory) const override;
  void check(const EdgePair& pair, LimitChecker& checker) override;

  std::optional<Ticks> shortest;
};

// The values of inputs, and the waits for triggers, that stand for all of them. Once a loop is longer than
// a monitor can see, more passes only stretch what it measures, so the ends of each range are enough.
class Variants {
 public:
  Variants(const load::PinModel& model, std::vector<const Mode*> modes);

  // For a monitor that sees this many ticks. Each mode's defaults come before its other variants.

  std::vector<const Variant*> covering(Ticks horizon);
  // A note for each loop whose passes were so short that some of its counts had to be left out.
  Diagnostics omissions() const;

 private:
  void sweep_input(const Mode& mode, const Node* loop, Ticks horizon, std::vector<Binding>& out);
  void sweep_trigger(const Mode& mode, const Node* loop, Ticks horizon, std::vector<Binding>& out);
  std::int64_t sweep_length(const Node* loop, Ticks horizon, std::int64_t least, std::int64_t choices);
  const Variant& variant(const Mode& mode, const Binding& binding);
  Speed speed_of(const Node* node, Levels entry, bool cyclic);

  const load::PinModel* model_;
  std::vector<const Mode*> modes_;
  std::map<const Mode*, std::vector<const Node*>> loops_;  // those with run-time counts
  std::set<Span> cut_short_;
  Graph graph_;
  std::map<std::pair<const Mode*, Binding>, Variant> variants_;
  std::unique_ptr<PixelClockMonitor> pixel_clock_;
  std::optional<Walker> pixel_walker_;
};

}  // namespace phic::checks
