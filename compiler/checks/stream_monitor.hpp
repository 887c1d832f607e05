#pragma once

#include <memory>

#include "compiler/checks/limit_checker.hpp"
#include "compiler/checks/walker.hpp"

namespace phic::checks {

// One monitor's place in a capture, and what it has met since it last checked.
class StreamMonitor {
 public:
  StreamMonitor(const load::PinModel& model, Monitor& monitor, Levels levels);

  Monitor& monitor() const { return *monitor_; }
  bool is_over_budget() const { return state_ == nullptr; }
  std::size_t footprint() const { return walker_->footprint() + boundaries_.bytes(); }

  void play(const Node* node, Ticks now);
  // Checks what was met since it last did, and starts afresh from where it is. `start` is that of the
  // capture, or the end of its last gap.
  void check(const Scenario& scenario, Ticks start, LimitChecker& checker);
  // The same where the capture ends or breaks off, with what is then under way.
  void end(const Scenario& scenario, Ticks start, Ticks now, LimitChecker& checker);
  // Only just after end().
  void restart(Levels levels);

 private:
  struct Plays {
    Ticks first = 0;
    std::int64_t count = 0;
  };

  void take(const Walker::Outcome& outcome, Ticks now);
  EdgeSummary beginning() const { return {.history = monitor_->history, .is_from_beginning = true}; }
  Ticks edge_spread() const;

  const load::PinModel* model_;
  Monitor* monitor_;
  std::unique_ptr<Walker> walker_;
  const Walker::State* state_;
  std::unordered_map<const Walker::Outcome*, Plays> plays_;
  EdgeSummary boundaries_;
  std::int64_t counted_ = 0;
  Levels first_levels_;
  std::optional<Ticks> first_selected_;
};

}  // namespace phic::checks
