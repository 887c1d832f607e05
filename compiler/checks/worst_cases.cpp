#include "compiler/checks/worst_cases.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <set>
#include <utility>

#include "compiler/checks/pixel_clock.hpp"
#include "compiler/limits.hpp"

namespace phic::checks {
namespace {

using inputs::InputSet;
using inputs::InputSets;
using inputs::Point;
using inputs::Polynomial;

// Sets of values, any one of which shows some extreme.
using Goals = std::set<InputSet>;

// The least and the greatest value of several things, and where each is reached.
class RangeTable {
 public:
  // Only the identity of the two pointers matters.
  using Key = std::pair<const void*, const void*>;

  explicit RangeTable(inputs::Analysis& analysis) : analysis_(&analysis) {}

  void add(Key key, const Polynomial& value, InputSet set) {
    widen(extremes_[{key, true}], analysis_->most(value, set));
    widen(extremes_[{key, false}], analysis_->most(value * -1, set));
  }
  void add_distances(const InputWalker::Pairs& pairs) {
    for (const InputWalker::Pair& pair : pairs) add({pair.previous, pair.current}, pair.distance, pair.set);
  }
  void add_ends(const InputWalker::Paths& paths) {
    for (const InputWalker::Path& path : paths) add({path.state, path.last}, path.age, path.set);
  }

  // Makes a goal of each extreme that goes beyond all that were settled before.
  void settle(Goals& goals) {
    for (const auto& [key, extreme] : std::exchange(extremes_, {})) {
      const auto [known, is_new] = settled_.try_emplace(key, extreme.value);
      if (!is_new && extreme.value <= known->second) continue;
      known->second = extreme.value;
      goals.insert(extreme.at);
    }
  }

 private:
  static void widen(inputs::Extreme& known, const inputs::Extreme& found) {
    const bool is_better = known.at == nullptr || found.value > known.value ||
                           (found.value == known.value && found.at->changes < known.at->changes);
    if (is_better) known = found;
  }

  inputs::Analysis* analysis_;
  // The least is kept as the greatest of the negated value.
  std::map<std::pair<Key, bool>, inputs::Extreme> extremes_;
  std::map<std::pair<Key, bool>, Rational> settled_;
};

// The goals of one region.
class RegionSearch {
 public:
  RegionSearch(const Region& region, InputWalker& player, inputs::Analysis& analysis)
      : region_(region), player_(player), analysis_(analysis), distances_(analysis), ends_(analysis) {}

  // With the inputs held still. Each of these returns where cycles end.
  InputWalker::Paths play_from_reset(const Node* startup, const Walker::State* idle) {
    const Node* cycle = region_.cycle;
    const Polynomial& length = analysis_.variables.length(cycle);
    InputWalker::Paths first = player_.play(cycle, player_.play(startup, {{region_.set, idle}}));
    if (startup->ticks > 0) {
      add_totals(first, analysis_.variables.length(startup) + length);
      // The first cycle may be under the start-up block's table, so its pairs do not stand for later ones.
      RangeTable lead(analysis_);
      lead.add_distances(player_.take_pairs());
      lead.settle(from_reset);
    }
    const InputWalker::Paths steady = player_.play_for_ever(cycle, first);
    add_totals(steady, length);
    distances_.add_distances(player_.take_pairs());
    // A steady cycle that selects no edge leaves the last one without a successor.
    for (const InputWalker::Path& path : steady) {
      if (!path.selected) distances_.add({path.state, path.last}, 0, path.set);
    }
    distances_.settle(from_reset);

    first.insert(first.end(), steady.begin(), steady.end());
    ends_.add_ends(first);
    ends_.settle(ends_from_reset);
    return first;
  }

  InputWalker::Paths play_after(InputWalker::Paths entries) {
    for (InputWalker::Path& path : entries) path.set = region_.set;
    InputWalker::Paths paths = player_.play(region_.cycle, std::move(entries));
    distances_.add_distances(player_.take_pairs());
    distances_.settle(after_change);
    ends_.add_ends(paths);
    ends_.settle(after_change);
    return paths;
  }

  Goals from_reset;
  Goals ends_from_reset;
  Goals after_change;

 private:
  void add_totals(const InputWalker::Paths& paths, const Polynomial& length) {
    for (const InputWalker::Path& path : paths) {
      if (path.total != 0)
        from_reset.insert(analysis_.most_of_ratio(path.total, length * InputWalker::total_scale, path.set));
    }
  }

  const Region& region_;
  InputWalker& player_;
  inputs::Analysis& analysis_;
  RangeTable distances_;
  RangeTable ends_;
};

// The states in which a cycle can end, as paths to start the next cycle from. What the cycle before adds to a
// distance is independent of what the next one adds, so each path starts from a stand-in for the last edge.
class CycleEnds {
 public:
  explicit CycleEnds(const Monitor& monitor) : wants_pairs_(monitor.wants_pairs) {}

  void add(const InputWalker::Paths& paths) {
    for (const InputWalker::Path& path : paths) {
      if (known_.insert(path.state->shape()).second)
        fresh_.push_back({.state = path.state, .last = wants_pairs_ ? &stand_ins_.emplace_back() : nullptr});
    }
  }
  InputWalker::Paths take_new() { return std::exchange(fresh_, {}); }

 private:
  bool wants_pairs_;
  std::set<Walker::State::Shape> known_;
  std::deque<EdgeContext> stand_ins_;
  InputWalker::Paths fresh_;
};

// A point of each goal, those nearest to the defaults first. One point often serves many goals.
std::vector<Point> points_for(const Goals& goals, inputs::Analysis& analysis) {
  std::multimap<std::pair<std::size_t, Point>, InputSet> in_order;
  for (const InputSet goal : goals)
    in_order.emplace(std::pair(goal->changes, analysis.sets.simplest(goal)), goal);
  std::vector<Point> points;
  for (const auto& entry : in_order) {
    analysis.budget.spend(std::ssize(points));
    const auto serves = [&](const Point& point) { return InputSets::contains(entry.second, point); };
    if (std::ranges::any_of(points, serves)) continue;
    analysis.budget.spend(limits::steps_per_worst_case);
    points.push_back(entry.first.second);
  }
  return points;
}

}  // namespace

std::vector<Region> regions_by_speed(const load::PinModel& model, const Mode& mode,
                                     inputs::Analysis& analysis) {
  const Design& design = model.design();
  InputSets& sets = analysis.sets;
  const Node* cycle = design.with_markers(mode.cycle);
  const std::optional<PinId> pin = pixel_clock_that_picks_table(design);
  if (!pin || !mode.cycle->run_time) return {{&mode, cycle, sets.all()}};

  const PixelClockMonitor monitor(*pin);
  Walker walker(model, monitor);
  InputWalker player(walker, monitor, analysis);
  player.pause(walker.horizon(),
               player.play_for_ever(
                   cycle, {{sets.all(), walker.at_rest(design.startup->levels_after(design.idle()))}}));
  const InputWalker::Pairs periods = player.take_pairs();

  std::vector<Region> regions;
  InputSet left = sets.all();
  for (const double speed : design.sensor->speeds) {
    InputSet faster = nullptr;
    for (const InputWalker::Pair& pair : periods) {
      if (pair.previous == nullptr || speed == design.sensor->speeds.back()) continue;
      faster = sets.either(faster,
                           analysis.where_negative(pair.distance - shortest_period(design, speed), pair.set));
    }
    if (const InputSet own = sets.without(left, faster)) regions.push_back({&mode, cycle, own});
    left = faster;
  }
  return regions;
}

std::vector<WorstCases> worst_cases(const Design& design, const Monitor& monitor, Walker& walker,
                                    const std::vector<Region>& regions, inputs::Analysis& analysis) {
  InputWalker player(walker, monitor, analysis);
  CycleEnds ends(monitor);
  std::deque<RegionSearch> searches;
  player.keeps_totals = monitor.has_total;
  for (const Region& region : regions) {
    ends.add(searches.emplace_back(region, player, analysis)
                 .play_from_reset(design.with_markers(design.startup), walker.at_rest(design.idle())));
  }
  player.keeps_totals = false;
  for (InputWalker::Paths entries = ends.take_new(); !entries.empty(); entries = ends.take_new()) {
    for (RegionSearch& search : searches) ends.add(search.play_after(entries));
  }

  const bool changes_matter =
      std::ranges::any_of(searches, [](const RegionSearch& each) { return !each.after_change.empty(); });
  std::vector<WorstCases> cases;
  for (RegionSearch& search : searches) {
    if (changes_matter) search.from_reset.merge(search.ends_from_reset);
    cases.push_back({points_for(search.from_reset, analysis), points_for(search.after_change, analysis)});
  }
  return cases;
}

}  // namespace phic::checks
