#pragma once

#include <optional>

#include "compiler/checks/walker.hpp"

// The pixel rate, which picks the datasheet's switching table.
namespace phic::checks {

// "24.54 MHz" is 24.5454... MHz in every real camera.
inline constexpr double frequency_slack = 0.001;

// The table for a pixel clock whose rising edges come this close, or never.
Speed speed_for(const Sensor& sensor, std::optional<double> shortest_period);
// The fewest ticks between two rising edges that a table covers.
Ticks shortest_period(const Design& design, double speed);
// Empty unless the sensor has several tables, and the design drives its pixel clock.
std::optional<PinId> pixel_clock_that_picks_table(const Design& design);

// Notes the least distance between two rising edges of the sensor's pixel clock.
struct PixelClockMonitor : Monitor {
  explicit PixelClockMonitor(PinId pin);
  std::optional<int> select(const EdgeContext& candidate, int& memory) const override;
  void check(const EdgePair& pair, LimitChecker& checker) override;

  std::optional<Ticks> shortest;
};

}  // namespace phic::checks
