#pragma once

#include <array>
#include <vector>

#include "compiler/design/design.hpp"

namespace phic::simulate {

// The edges that are on their way from the logic to the sensor's pins. Times are in picoseconds from the
// present tick, and delays are nominal.
class EdgeQueue {
 public:
  // The edges of one instant.
  struct Change {
    double time = 0;
    PinMask pins = 0;
    Levels levels;
    bool operator==(const Change&) const = default;
  };

  // Edges that are closer than this act together.
  static constexpr double instant = 0.5;

  // Only `pins` are followed.
  EdgeQueue(const Design& design, PinMask pins, Levels levels);

  // The logic takes these levels at the present tick.
  void send(Levels levels);

  // Moves the present on, and tells `sensor` of the time that passes and of each change that arrives.
  template <typename Sensor>
  void advance(Ticks ticks, Sensor& sensor) {
    const double end = duration(ticks);
    double now = 0;
    auto change = pending_.begin();
    for (; change != pending_.end() && change->time < end - instant; ++change) {
      sensor.wait(change->time - now);
      now = change->time;
      sensor.drive(sensor.levels().overlaid(change->pins, change->levels));
    }
    sensor.wait(end - now);
    pending_.erase(pending_.begin(), change);
    for (Change& each : pending_) each.time -= end;
  }

  double duration(Ticks ticks) const { return static_cast<double>(ticks) * tick_; }
  Levels sent() const { return sent_; }
  const std::vector<Change>& pending() const { return pending_; }

 private:
  void insert(double time, PinId pin, Level level);

  using Delays = std::array<std::array<double, max_levels>, max_levels>;  // from one level to another

  double tick_;
  PinMask pins_;
  std::vector<Delays> delays_;  // of each pin, beyond the least of all
  Levels sent_;
  std::vector<Change> pending_;  // in order of time
};

}  // namespace phic::simulate
