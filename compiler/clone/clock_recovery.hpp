#pragma once

#include "compiler/capture/line_stream.hpp"
#include "compiler/clone/tick_steps.hpp"

namespace phic::clone {

// Puts the edges of a capture on the ticks of a clock whose rate is nearly known, and may drift. A Kalman
// filter follows its phase and its period.
class ClockRecovery {
 public:
  // `period` is in the capture's ticks.
  explicit ClockRecovery(double period);

  // Steps must follow on without a gap.
  void add(const capture::Step& step);
  TickSteps finish();

  std::size_t size() const { return steps_.changes.size(); }
  // In periods: how far an edge was moved at most, and the root mean square.
  double most_moved() const { return most_moved_; }
  double usually_moved() const;
  // In the capture's ticks.
  double mean_period() const;
  // The pins that lost a pulse, since both its edges fell on one tick.
  PinMask lost_pulses() const { return lost_pulses_; }
  bool has_doubtful_pause() const { return has_doubtful_pause_; }
  // Whether the capture begins on a tick, as a simulation does.
  bool starts_on_tick() const { return starts_on_tick_; }

 private:
  Ticks follow_edge(Ticks time);

  double nominal_;
  TickSteps steps_;
  capture::Step last_;
  Ticks first_edge_ = 0;
  Ticks first_tick_ = 0;
  std::int64_t edges_ = 0;
  // The filter's state, in nominal periods.
  Ticks edge_ = 0;  // the capture's time of the last one
  Ticks tick_ = 0;
  double phase_ = 0;  // of that tick, after that edge
  double period_ = 1;
  double phase_variance_;
  double covariance_ = 0;
  double period_variance_;

  double most_moved_ = 0;
  double squares_moved_ = 0;
  PinMask lost_pulses_ = 0;
  bool starts_on_tick_ = false;
  bool has_doubtful_pause_ = false;
};

}  // namespace phic::clone
