#include "compiler/checks/stream_monitor.hpp"

#include <algorithm>

namespace phic::checks {

StreamMonitor::StreamMonitor(const load::PinModel& model, Monitor& monitor, Levels levels)
    : model_(&model),
      monitor_(&monitor),
      walker_(std::make_unique<Walker>(model, monitor)),
      state_(walker_->at_rest(levels)),
      boundaries_(beginning()),
      first_levels_(levels) {}

void StreamMonitor::play(const Node* node, Ticks now) {
  if (is_over_budget() || (state_->recent.edges.empty() && walker_->is_still(node, state_))) return;
  try {
    take(walker_->play(node, state_), now);
  } catch (const Walker::TooManyEdges&) {
    state_ = nullptr;
  }
}

void StreamMonitor::take(const Walker::Outcome& outcome, Ticks now) {
  ++plays_.try_emplace(&outcome, Plays{now}).first->second.count;
  state_ = outcome.exit;
  const EdgeSummary& played = outcome.summary;
  const std::int64_t start = monitor_->counts_edges ? counted_ : now;
  counted_ += played.length;
  if (played.head.context == nullptr) return;
  if (!first_selected_) first_selected_ = now + played.head.tick;
  boundaries_.join(played, now, start);
  boundaries_.compact_if_worthwhile();
}

void StreamMonitor::check(const Scenario& scenario, Ticks start, LimitChecker& checker) {
  for (const auto& [outcome, plays] : plays_) {
    for (EdgeSummary::Entry entry : outcome->summary.entries) {
      entry.first += plays.first;
      entry.count *= plays.count;
      boundaries_.entries.push_back(entry);
    }
  }
  if (boundaries_.head.context != nullptr)
    boundaries_.entries.push_back({nullptr, boundaries_.head.context, 0, boundaries_.head.tick, 1});
  boundaries_.compact();
  std::vector<EdgePair> pairs;
  pairs.reserve(boundaries_.entries.size());
  for (const EdgeSummary::Entry& entry : boundaries_.entries) {
    // An edge this near the start may have had neighbours that were not recorded.
    if (entry.count == 1 && entry.first - start < walker_->horizon() / 2) continue;
    pairs.push_back({entry.previous,
                     entry.current,
                     entry.distance,
                     {&scenario, entry.first, entry.count},
                     entry.history});
  }
  std::ranges::sort(pairs, earlier);
  for (const EdgePair& pair : pairs) {
    monitor_->add_to_total(pair);
    monitor_->check(pair, checker);
  }

  auto fresh = std::make_unique<Walker>(*model_, *monitor_);
  if (!is_over_budget()) state_ = fresh->adopt(*state_);
  EdgeSummary carried = beginning();
  carried.tail = boundaries_.tail;
  carried.trail = boundaries_.trail;
  if (carried.tail.context != nullptr) carried.tail.context = fresh->adopt(*carried.tail.context);
  for (EarlierEdge<Ticks>& each : carried.trail) each.context = fresh->adopt(*each.context);
  boundaries_ = std::move(carried);
  plays_ = {};
  walker_ = std::move(fresh);
}

// How much nearer two edges can be at the pins than at their ticks.
Ticks StreamMonitor::edge_spread() const {
  double earliest = HUGE_VAL;
  double latest = -HUGE_VAL;
  for (const PinId pin : monitor_->filter.order) {
    const load::Load* load = model_->load_on(pin);
    const double moment = model_->seconds(model_->lag(pin));
    earliest = std::min(earliest, moment - model_->reach(pin));
    latest = std::max(latest, moment + model_->reach(pin) + (load != nullptr ? load->settling : 0));
  }
  return static_cast<Ticks>((latest - earliest) / model_->seconds(1));
}

void StreamMonitor::end(const Scenario& scenario, Ticks start, Ticks now, LimitChecker& checker) {
  Walker::Outcome last;
  try {
    if (!is_over_budget() && !monitor_->needs_later_edges) take(last = walker_->flush(state_), now);
  } catch (const Walker::TooManyEdges&) {
    state_ = nullptr;
  }
  check(scenario, start, checker);
  if (is_over_budget()) return;
  const Ticks seen = now - (monitor_->needs_later_edges ? walker_->horizon() : 0);
  if (const Ticks held = first_selected_.value_or(seen) - start - edge_spread(); held > 0)
    monitor_->check_held(first_levels_, held, {&scenario, start, 1}, checker);
  const EdgeSummary::Placed& tail = boundaries_.tail;
  const Ticks distance = monitor_->counts_edges ? counted_ - tail.position : seen - tail.tick - edge_spread();
  if (tail.context != nullptr && distance > 0)
    monitor_->check_unfinished({tail.context, nullptr, distance, {&scenario, tail.tick, 1}}, checker);
}

void StreamMonitor::restart(Levels levels) {
  if (!is_over_budget()) state_ = walker_->at_rest(levels);
  boundaries_ = beginning();
  first_levels_ = levels;
  first_selected_.reset();
}

}  // namespace phic::checks
