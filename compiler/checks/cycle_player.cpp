#include "compiler/checks/cycle_player.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>
#include <unordered_set>

#include <fmt/core.h>

#include "compiler/checks/limit_checker.hpp"
#include "compiler/limits.hpp"

namespace phic::checks {
namespace {

// Where play has got to, at the end of a cycle.
struct Cursor {
  const Walker::State* state = nullptr;
  EdgeSummary::Placed last;  // selected edge
  Ticks age = 0;             // of that selected edge
  Ticks now = 0;
  const Variant* variant = nullptr;  // that was played last
  History history;                   // before the last edge
  int changes = 0;                   // of the variant, since reset

  // Two cursors with the same key have the same future.
  auto key() const { return std::tuple(state, last.context, age, history); }

  void wait(const EdgeSummary& played, std::int64_t times = 1) {
    now = later_by(now, played.ticks * times);
    if (last.context != nullptr) age = later_by(age, played.length * times);
  }
};

class CyclePlayer {
 public:
  CyclePlayer(Monitor& monitor, const load::PinModel& model, LimitChecker& checker)
      : monitor_(monitor),
        walker_(model, monitor),
        checker_(checker),
        idle_(model.design().idle()),
        long_wait_(static_cast<Ticks>(
            std::min(limits::long_wait_seconds / model.seconds(1), limits::longest_wait_ticks))) {}

  Walker& walker() { return walker_; }

  void play_from_reset(const Variant& variant) {
    const Scenario& scenario = variant.scenario;
    Cursor cursor{.state = walker_.at_rest(idle_), .variant = &variant};
    EdgeSummary all;
    advance(cursor, walker_.play(scenario.startup, cursor.state), all);
    if (monitor_.has_total && !all.entries.empty()) check_startup_total(cursor, all);
    // The first cycle also has a boundary with what follows it.
    while (true) {
      for (EdgeSummary::Entry& entry : all.entries) entry.count = 0;
      const auto before = cursor.key();
      if (!play_cycle(cursor, scenario.cycle, all) || cursor.key() == before) break;
    }
    all.compact();

    // A sum needs every pair, and is only ever over pairs.
    if (!monitor_.wants_pairs) {
      std::erase_if(all.entries, [&](const EdgeSummary::Entry& entry) {
        return checked_.contains(
            {entry.key(), scenario.mode, entry.count > 0 ? variant.speed : variant.lead_speed});
      });
    }
    for (const EdgePair& pair : in_order(all, scenario, variant.speed, variant.lead_speed)) {
      if (pair.when.count > 0 && monitor_.has_total) monitor_.add_to_total(pair);
      if (is_new_pair(pair, scenario.mode)) monitor_.check(pair, checker_);
    }
    monitor_.check_total(scenario.cycle->ticks, false, checker_);
  }

  // Plays each variant after each place where a cycle has been seen to end, until no new one turns up.
  void play_boundaries(const std::vector<const Variant*>& variants) {
    for (; !ends_.empty(); ends_.pop_front()) {
      const Cursor from = ends_.front().first;
      const inputs::InputRange* ages = ends_.front().second;
      if (ages != nullptr && from.age != ages->least && from.age != ages->most) continue;
      for (const Variant* variant : variants) {
        Cursor cursor = from;
        cursor.variant = variant;
        ++cursor.changes;

        EdgeSummary summary;
        // A history shows the change for as long as it holds an edge from before it.
        for (bool shows_change = true; shows_change;) {
          const auto before = cursor.key();
          shows_change = play_cycle(cursor, variant->scenario.cycle, summary, true) && monitor_.history > 0 &&
                         cursor.key() != before;
        }
        check_boundary(summary, from, *variant);
      }
    }
  }

 private:
  void advance(Cursor& cursor, const Walker::Outcome& outcome, EdgeSummary& summary,
               bool inside = true) const {
    const EdgeSummary& played = outcome.summary;
    const auto move_to = [&](const EdgeSummary::Placed& placed) {
      cursor.last = {placed.context, later_by(cursor.now, placed.tick)};
      cursor.age = -placed.position;
    };
    const auto add = [&](const EdgeSummary::Placed& placed) {
      const bool first = cursor.last.context == nullptr;
      const Ticks distance = first ? 0 : later_by(cursor.age, placed.position);
      summary.entries.push_back({cursor.last.context, placed.context, distance,
                                 first ? later_by(cursor.now, placed.tick) : cursor.last.tick, 1,
                                 cursor.history});
      remember(cursor.history, cursor.last.context, distance, monitor_.history);
      move_to(placed);
    };
    if (played.head.context != nullptr) {
      add(played.head);
      std::ranges::for_each(played.lead, add);
      if (played.has_own_trail()) cursor.history = played.trail;
      move_to(played.tail);
    }
    for (std::size_t i = 0; inside && i < outcome.summary.entries.size(); ++i) {
      summary.entries.push_back(outcome.summary.entries[i]);
      summary.entries.back().first = later_by(cursor.now, outcome.summary.entries[i].first);
    }
    cursor.state = outcome.exit;
    cursor.wait(outcome.summary);
  }

  // The start-up block is held to the same share as a mode. It has no period, so its first cycle stands for
  // one.
  void check_startup_total(Cursor cursor, EdgeSummary summary) {
    const Variant& variant = *cursor.variant;
    advance(cursor, walker_.play(variant.scenario.cycle, cursor.state), summary);
    for (const EdgePair& pair : in_order(summary, variant.scenario, variant.lead_speed, variant.lead_speed))
      monitor_.add_to_total(pair);
    monitor_.check_total(cursor.now, true, checker_);
  }

  // False if this cycle, played for ever, would make no further selected edge.
  bool play_cycle(Cursor& cursor, const Node* cycle, EdgeSummary& summary, bool only_news = false) {
    const Walker::State* entry = cursor.state;
    const Walker::Outcome& outcome = walker_.play(cycle, entry);
    const bool first_play = played_.insert(&outcome).second;
    const bool still = walker_.is_still(cycle, entry);
    if (still) {
      const std::size_t earlier = summary.entries.size();
      advance(cursor, walker_.flush(entry), summary);
      for (std::size_t i = earlier; i < summary.entries.size(); ++i) summary.entries[i].count = 0;
      cursor.wait(walker_.pause(cycle->ticks), walker_.horizon() / cycle->ticks + 1);
    } else {
      advance(cursor, outcome, summary, first_play || !only_news);
    }
    const bool silent = still || (outcome.exit == entry && outcome.summary.head.context == nullptr);
    if (silent && cursor.last.context != nullptr)
      summary.entries.push_back({cursor.last.context, nullptr, 0, cursor.last.tick, 0, cursor.history});
    // A cycle without selected edges only puts the last one further back, and for ever is checked already.
    const bool aged = silent || outcome.summary.head.context == nullptr;
    if (monitor_.history > 0) {
      note_end_with_history(cursor, silent);
    } else {
      note_end(cursor, aged);
    }
    return !silent;
  }

  // Of the cycles that end alike, only the two with the youngest and the oldest last edge need following. So
  // many modes cost in step with their number.
  void note_end(const Cursor& cursor, bool aged) {
    const Walker::State& state = *cursor.state;
    const Speed speed = cursor.variant->speed;
    inputs::InputRange*& ages = known_ends_[{&state, cursor.last.context, speed}];
    bool is_new = false;
    if (ages == nullptr) {
      EdgeContext last = cursor.last.context != nullptr ? *cursor.last.context : EdgeContext{};
      last.window = last.window.anonymous();
      const auto entry =
          ages_of_ends_.try_emplace({state.shape(), last, speed}, inputs::InputRange{cursor.age, cursor.age});
      ages = &entry.first->second;
      is_new = entry.second;
    }
    if (!is_new && cursor.age >= ages->least && (aged || cursor.age <= ages->most)) return;
    *ages = {std::min(ages->least, cursor.age), std::max(ages->most, cursor.age)};
    ends_.emplace_back(cursor, ages);
  }

  // Every end that is reached from reset is followed. So that the work does not grow with each run of
  // changes, one that is reached after a change is followed only if its state is new, or the first change
  // stopped the edges.
  void note_end_with_history(Cursor cursor, bool silent) {
    const bool is_new_shape = shapes_.insert(cursor.state->shape()).second;
    if (!is_new_shape && cursor.changes > (silent ? 1 : 0)) return;
    const auto follow = [&] {
      if (ends_with_history_.emplace(cursor.key(), cursor.variant->speed).second)
        ends_.emplace_back(cursor, nullptr);
    };
    follow();
    if (!silent || cursor.last.context == nullptr || cursor.age >= long_wait_) return;
    cursor.now = later_by(cursor.now, long_wait_ - cursor.age);
    cursor.age = long_wait_;
    follow();
  }

  void check_boundary(EdgeSummary& summary, const Cursor& from, const Variant& variant) {
    // A pulse across the boundary is as much the faster cycle's as the slower one's.
    const Speed speed = std::max(from.variant->speed, variant.speed);
    std::erase_if(summary.entries, [&](const EdgeSummary::Entry& entry) {
      return seen_.contains({entry.key(), from.variant->speed}) ||
             seen_.contains({entry.key(), variant.speed});
    });
    if (summary.entries.empty()) return;
    const Scenario& before = from.variant->scenario;
    Scenario scenario = variant.scenario;
    scenario.startup = nullptr;
    scenario.needs_history = true;
    scenario.cycles_start = from.now;
    const std::string& now = variant.scenario.circumstance.words;
    const std::string& then = before.circumstance.words;
    // No command changes the values between cycles, so there are no flags to give.
    scenario.circumstance = {fmt::format("{}{}after a cycle of {}{}{}", now, now.empty() ? "" : ", ",
                                         before.mode->name, then.empty() ? "" : " ", then)};
    for (EdgeSummary::Entry& entry : summary.entries) entry.count = 0;
    const Scenario& kept = checker_.keep(std::move(scenario));
    for (const EdgePair& pair : in_order(summary, kept, speed, speed)) {
      if (checked_.insert({{pair.distance, pair.previous, pair.current, pair.history}, nullptr, speed})
              .second) {
        monitor_.check(pair, checker_);
      }
    }
  }

  // By time, since the order of addresses differs from run to run.
  static std::vector<EdgePair> in_order(const EdgeSummary& summary, const Scenario& scenario, Speed steady,
                                        Speed lead) {
    std::vector<EdgePair> pairs;
    pairs.reserve(summary.entries.size());
    for (const EdgeSummary::Entry& entry : summary.entries) {
      pairs.push_back({entry.previous,
                       entry.current,
                       entry.distance,
                       {&scenario, entry.first, entry.count, entry.count > 0 ? steady : lead},
                       entry.history});
    }
    std::ranges::sort(pairs, earlier);
    return pairs;
  }

  bool is_new_pair(const EdgePair& pair, const Mode* mode) {
    const PairKey key{pair.distance, pair.previous, pair.current, pair.history};
    seen_.insert({key, pair.when.speed});
    return checked_.insert({key, mode, pair.when.speed}).second;
  }

  using PairKey = std::tuple<Ticks, const EdgeContext*, const EdgeContext*, History>;

  Monitor& monitor_;
  Walker walker_;
  LimitChecker& checker_;
  Levels idle_;
  Ticks long_wait_;
  std::set<std::pair<PairKey, Speed>> seen_;  // within one variant, and so checked by its own table
  std::set<std::tuple<PairKey, const Mode*, Speed>> checked_;
  std::unordered_set<const Walker::Outcome*> played_;
  std::map<std::tuple<const Walker::State*, const EdgeContext*, Speed>, inputs::InputRange*> known_ends_;
  std::map<std::tuple<Walker::State::Shape, EdgeContext, Speed>, inputs::InputRange> ages_of_ends_;
  std::set<Walker::State::Shape> shapes_;
  std::set<std::pair<decltype(Cursor{}.key()), Speed>> ends_with_history_;
  std::deque<std::pair<Cursor, const inputs::InputRange*>> ends_;
};

}  // namespace

Diagnostic too_many_edges(const Monitor& monitor, const load::PinModel& model) {
  const PinId slowest = *std::ranges::max_element(
      monitor.filter.order, {}, [&](PinId pin) { return model.reach(pin) + std::abs(model.delay(pin)); });
  return {.rule = "unverified",
          .severity = Severity::warning,
          .message = fmt::format("{} was not checked in full: too many edges lie near one edge of {}",
                                 monitor.topic, model.pin(slowest).name),
          .span = model.pin(slowest).span,
          .help =
              "see that its rise, fall, delay and resistance, and any negative bound of the rule, are in the "
              "units that you meant",
          .pins = {model.pin(slowest).name}};
}

void monitor_all_cycles(Monitor& monitor, const load::PinModel& model, Variants& variants,
                        LimitChecker& checker) {
  monitor.check_at_rest(model.design().idle(), checker);
  if (monitor.filter.subjects == 0) return;
  try {
    CyclePlayer player(monitor, model, checker);
    const Variants::Cover cover = variants.covering(monitor, player.walker());
    for (const Variant* variant : cover.from_reset) player.play_from_reset(*variant);
    if (monitor.follows_changes) player.play_boundaries(cover.after_change);
    monitor.finish(checker);
  } catch (const Walker::TooManyEdges&) {
    monitor.check_without_waveform(checker);
    checker.report(too_many_edges(monitor, model));
  }
}

}  // namespace phic::checks
