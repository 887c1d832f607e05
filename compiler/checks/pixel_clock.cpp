#include "compiler/checks/pixel_clock.hpp"

#include <algorithm>
#include <cmath>

namespace phic::checks {

Speed speed_for(const Sensor& sensor, std::optional<double> shortest_period) {
  if (sensor.speeds.empty()) return std::nullopt;
  const double frequency = shortest_period ? 1 / *shortest_period : 0;
  const auto covers = [&](double speed) { return frequency <= speed * (1 + frequency_slack); };
  const auto found = std::ranges::find_if(sensor.speeds, covers);
  return found == sensor.speeds.end() ? sensor.speeds.back() : *found;
}

Ticks shortest_period(const Design& design, double speed) {
  constexpr double countable = 1e18;
  const auto ticks =
      static_cast<Ticks>(std::min(1 / (speed * (1 + frequency_slack)) / design.seconds(1), countable));
  return ticks > 0 && speed_for(*design.sensor, design.seconds(ticks)) <= speed ? ticks : ticks + 1;
}

std::optional<PinId> pixel_clock_that_picks_table(const Design& design) {
  if (!design.sensor || design.sensor->speeds.size() < 2) return std::nullopt;
  return design.find_pin(design.sensor->pixel_clock);
}

PixelClockMonitor::PixelClockMonitor(PinId pin) {
  filter.with(pin).subjects = mask_of(pin);
  wants_pairs = true;
  needs_later_edges = false;
}

std::optional<int> PixelClockMonitor::select(const EdgeContext& candidate, int& /*memory*/) const {
  return candidate.edge().rises() ? std::optional(0) : std::nullopt;
}

void PixelClockMonitor::check(const EdgePair& pair, LimitChecker& /*checker*/) {
  if (pair.previous == nullptr || pair.current == nullptr) return;
  shortest = std::min(shortest.value_or(pair.distance), pair.distance);
}

}  // namespace phic::checks
