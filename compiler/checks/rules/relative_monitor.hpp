#pragma once

#include <optional>
#include <vector>

#include "compiler/checks/rules/time_finder.hpp"

namespace phic::checks {

// Finds each time and the one that it is compared with, and leaves out the pauses.
class RelativeMonitor : public Monitor {
 public:
  RelativeMonitor(const RuleSetup& setup, const RelativeLimit& limit);

  std::optional<int> select(const EdgeContext& candidate, int& memory) const override;

  void check(const EdgePair& pair, LimitChecker& checker) override;

  std::vector<Criterion> criteria(const EdgePair& pair) const override;

 protected:
  using Stretch = TimeFinder::Stretch;

  struct Sample {
    const EdgeRun& run;
    Stretch stretch;
    std::optional<Stretch> other_stretch;
    Uncertain time;
    Uncertain other;  // 0 if the limit has none
    When when;

    Span end() const { return run.edges[stretch.last]->edge().origin; }
  };

  virtual void compare(const Sample& sample, LimitChecker& checker) const = 0;

  // `limit` has the words and the figures.
  void add_limit(LimitChecker& checker, Limit limit);

  // How far a capture may be off in the time less `factor` times the other. Each edge is seen up to a sample
  // late.
  static double uncertainty(const Sample& sample, double factor, const LimitChecker& checker);

  const load::PinModel& model;
  const RelativeLimit& row;
  LimitId limit_id = 0;

 private:
  // What the other time is multiplied by.
  std::vector<double> factors() const;

  bool keeps_limit(const Uncertain& time, const Uncertain& other) const;

  // In a capture, two equal periods may be recorded a sample apart.
  bool holds_pause(const EdgeRun& run, const TimeFinder::Found& found, const LimitChecker& checker) const;

  // Another note says so.
  bool lacks_edge_time(const MeasuredTime& time) const;

  std::optional<Uncertain> measure(const EdgeRun& run, Stretch stretch, const MeasuredTime& time) const;

  std::optional<Uncertain> measure_other(const EdgeRun& run, const TimeFinder::Found& found) const;

  // With no other edge near it.
  EdgeContext lone_edge(PinId pin, const EdgeOf& named) const;

  void report_out_of_sight(LimitChecker& checker) const;

  TimeFinder finder_;
};

}  // namespace phic::checks
