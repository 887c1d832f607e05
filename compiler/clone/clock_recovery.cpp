#include "compiler/clone/clock_recovery.hpp"

#include <algorithm>
#include <cmath>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::clone {
namespace {

// As variances, in periods squared.
constexpr double edge_noise = 0.2 * 0.2;
constexpr double rate_tolerance = 1e-4 * 1e-4;
constexpr double drift_in_a_tick = 5e-5 * 5e-5 / 1e6;  // 50 ppm in a million ticks

Ticks whole_periods(double periods) {
  if (!(periods < limits::longest_capture_ticks))
    throw UsageError("the recording lasts more ticks than phic can count");
  return std::llround(periods);
}

}  // namespace

ClockRecovery::ClockRecovery(double period)
    : nominal_(period), phase_variance_(edge_noise), period_variance_(rate_tolerance) {}

void ClockRecovery::add(const capture::Step& step) {
  std::vector<TickSteps::Change>& changes = steps_.changes;
  if (changes.empty()) {
    changes.push_back({0, step.levels});
    edge_ = step.from;
  } else if (step.levels != last_.levels) {
    const Ticks tick = follow_edge(step.from);
    if (tick > changes.back().tick) {
      changes.push_back({tick, step.levels});
    } else {
      const Levels before = changes[changes.size() - (changes.size() > 1 ? 2 : 1)].levels;
      lost_pulses_ |= before.differences(last_.levels) & ~before.differences(step.levels);
      changes.back().levels = step.levels;
      if (changes.size() > 1 && step.levels == before) changes.pop_back();
    }
  }
  last_ = step;
}

Ticks ClockRecovery::follow_edge(Ticks time) {
  const double since = static_cast<double>(time - std::exchange(edge_, time)) / nominal_ - phase_;
  const Ticks ticks = std::max<Ticks>(whole_periods(since / period_), 0);
  const auto count = static_cast<double>(ticks);
  const double late = since - count * period_;
  tick_ = whole_periods(static_cast<double>(tick_ + ticks)) > 0 ? tick_ + ticks : 0;
  if (edges_++ == 0) {
    first_edge_ = time;
    first_tick_ = tick_;
    starts_on_tick_ = std::abs(late) < 0.02;
    return tick_;
  }
  phase_variance_ += count * (2 * covariance_ + count * period_variance_);
  covariance_ += count * period_variance_;
  period_variance_ += count * drift_in_a_tick;
  // The edges of a simulation are all but exactly on the ticks, and then the rate is sure. Samples that keep
  // step with the ticks show the rate less well than their number suggests.
  const double moved = std::max(most_moved_, std::abs(late));
  const double rate_error =
      std::min(moved / static_cast<double>(std::max<Ticks>(tick_ - ticks - first_tick_, 1)),
               std::sqrt(rate_tolerance) + std::abs(period_ - 1));
  if (moved > 0.02 && count > 100 && (phase_variance_ > 2 * edge_noise || count * rate_error > 0.25))
    has_doubtful_pause_ = true;
  const double kept = edge_noise / (phase_variance_ + edge_noise);
  period_ = std::clamp(period_ + late * covariance_ * kept / edge_noise, 0.98, 1.02);
  period_variance_ -= covariance_ * covariance_ * kept / edge_noise;
  covariance_ *= kept;
  phase_variance_ *= kept;
  phase_ = -late * kept;
  most_moved_ = std::max(most_moved_, std::abs(late));
  squares_moved_ += late * late;
  return tick_;
}

double ClockRecovery::usually_moved() const {
  return edges_ > 1 ? std::sqrt(squares_moved_ / static_cast<double>(edges_ - 1)) : 0;
}

double ClockRecovery::mean_period() const {
  return tick_ > first_tick_
             ? static_cast<double>(edge_ - first_edge_) / static_cast<double>(tick_ - first_tick_)
             : nominal_;
}

TickSteps ClockRecovery::finish() {
  steps_.end =
      tick_ + std::max<Ticks>(whole_periods(static_cast<double>(last_.to - edge_) / nominal_ / period_), 1);
  return std::move(steps_);
}

}  // namespace phic::clone
