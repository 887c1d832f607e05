#include "compiler/checks/worst_cases.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <set>
#include <tuple>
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

// Scaled to whole numbers, which are far quicker than fractions. Only signs, order and ratios are used.
Polynomial weighted_sum(const Criterion::Sum& weights, const InputWalker::Pair& pair) {
  constexpr std::int64_t scale = 2'520'000;  // holds a datasheet's fractions and percentages exactly
  Polynomial sum;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] == 0) continue;
    sum += (i < pair.history.size() ? pair.history[i].distance : pair.distance) *
           static_cast<std::int64_t>(std::llround(weights[i] * scale));
  }
  return sum;
}

// Splits a path into some whose distances are constants. Any weighted sum of the distances has its extremes
// among those: at the ends of each input's range, or where one distance is at an extreme.
void add_corners(const InputWalker::Path& path, inputs::Analysis& analysis, InputWalker::Paths& corners) {
  std::vector<Polynomial> distances{path.age};
  for (const auto& each : path.history) distances.push_back(each.distance);
  std::set<inputs::Variable> variables;
  Goals sets{path.set};
  for (const Polynomial& distance : distances) {
    for (const inputs::Variable variable : distance.variables()) {
      variables.insert(variable);
      if (distance.degree_in(variable) > 1)
        sets.insert({analysis.most(distance, path.set).at, analysis.least(distance, path.set).at});
    }
  }
  for (const inputs::Variable variable : variables) {
    for (const InputSet set : std::exchange(sets, {})) {
      analysis.budget.spend(limits::steps_per_path);
      const Polynomial value = Polynomial::of(variable);
      for (const inputs::Extreme& end : {analysis.least(value, set), analysis.most(value, set)}) {
        const auto at = static_cast<std::int64_t>(end.value.numerator());
        sets.insert(analysis.sets.both(set, analysis.sets.where(variable, {at, at})));
      }
    }
  }
  for (const InputSet set : sets) {
    InputWalker::Path& corner = corners.emplace_back(path);
    const Point point = analysis.sets.simplest(set);
    corner.set = set;
    corner.age = corner.age.at(point);
    for (auto& each : corner.history) each.distance = each.distance.at(point);
  }
}

// The least and the greatest value of several things, and where each is reached.
class RangeTable {
 public:
  // Only the identity of the two pointers matters.
  using Key = std::pair<const void*, const void*>;

  RangeTable(const Monitor& monitor, inputs::Analysis& analysis) : monitor_(&monitor), analysis_(&analysis) {}

  void add(Key key, const Polynomial& value, InputSet set) {
    widen(extremes_[{key, true}], analysis_->most(value, set));
    widen(extremes_[{key, false}], analysis_->most(value * -1, set));
  }
  void add_distances(const InputWalker::Pairs& pairs) {
    for (const InputWalker::Pair& pair : pairs) {
      if (monitor_->history > 0) {
        add_criteria(pair);
      } else {
        add({pair.previous, pair.current}, pair.distance, pair.set);
      }
    }
  }
  void add_ends(const InputWalker::Paths& paths) {
    for (const InputWalker::Path& path : paths) add({path.state, path.last}, path.age, path.set);
  }

  // Makes a goal of each extreme that goes beyond all that were settled before.
  void settle(Goals& goals) {
    goals.merge(std::exchange(shares_, {}));
    for (const auto& [key, extreme] : std::exchange(extremes_, {})) {
      const auto [known, is_new] = settled_.try_emplace(key, extreme.value);
      if (!is_new && extreme.value <= known->second) continue;
      known->second = extreme.value;
      goals.insert(extreme.at);
    }
  }

 private:
  void add_criteria(const InputWalker::Pair& pair) {
    std::vector<const EdgeContext*> edges{pair.previous, pair.current};
    EdgePair shape{pair.previous, pair.current};
    for (const auto& each : pair.history) {
      edges.push_back(each.context);
      shape.history.push_back({each.context});
    }
    const auto [entry, is_new] = criteria_.try_emplace(std::move(edges));
    if (is_new) entry->second = monitor_->criteria(shape);
    // The run may play only for some values, and be worth a note even if nothing is measured on it.
    if (entry->second.empty()) add({&*entry, nullptr}, 0, pair.set);
    for (const Criterion& criterion : entry->second) {
      InputSet set = pair.set;
      for (const Criterion::Sum& condition : criterion.conditions) {
        if (set != nullptr)
          set = analysis_->sets.without(set, analysis_->where_negative(weighted_sum(condition, pair), set));
      }
      if (set == nullptr) continue;
      const Polynomial value = weighted_sum(criterion.value, pair);
      const Polynomial whole = weighted_sum(criterion.whole, pair);
      if (whole.is_constant()) {
        add({&criterion, nullptr}, whole.constant() > 0 ? value * (1 / whole.constant()) : value, set);
      } else if (analysis_->least(whole, set).value > 0) {
        shares_.insert(analysis_->most_of_ratio(value, whole, set));
        shares_.insert(analysis_->most_of_ratio(whole - value, whole, set));
      }
    }
  }

  static void widen(inputs::Extreme& known, const inputs::Extreme& found) {
    const bool is_better = known.at == nullptr || found.value > known.value ||
                           (found.value == known.value && found.at->changes < known.at->changes);
    if (is_better) known = found;
  }

  const Monitor* monitor_;
  inputs::Analysis* analysis_;
  std::map<std::vector<const EdgeContext*>, std::vector<Criterion>> criteria_;
  Goals shares_;
  // The least is kept as the greatest of the negated value.
  std::map<std::pair<Key, bool>, inputs::Extreme> extremes_;
  std::map<std::pair<Key, bool>, Rational> settled_;
};

// The goals of one region.
class RegionSearch {
 public:
  RegionSearch(const Region& region, const Monitor& monitor, InputWalker& player, inputs::Analysis& analysis)
      : region_(region),
        monitor_(monitor),
        player_(player),
        analysis_(analysis),
        distances_(monitor, analysis),
        ends_(monitor, analysis) {}

  // With the inputs held still. Each of these returns where cycles end.
  InputWalker::Paths play_from_reset(const Node* startup, const Walker::State* idle) {
    const Node* cycle = region_.cycle;
    const Polynomial& length = analysis_.variables.length(cycle);
    InputWalker::Paths first = player_.play(cycle, player_.play(startup, {{region_.set, idle}}));
    if (startup->ticks > 0) {
      add_totals(first, analysis_.variables.length(startup) + length);
      // The first cycle may be under the start-up block's table, so its pairs do not stand for later ones.
      RangeTable lead(monitor_, analysis_);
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
    add_last_runs(steady);
    distances_.settle(from_reset);

    first.insert(first.end(), steady.begin(), steady.end());
    if (monitor_.history > 0) return corners_of(first, ends_from_reset);
    ends_.add_ends(first);
    ends_.settle(ends_from_reset);
    return first;
  }

  InputWalker::Paths play_after(InputWalker::Paths entries) {
    for (InputWalker::Path& path : entries) path.set = region_.set;
    InputWalker::Paths paths = player_.play(region_.cycle, std::move(entries));
    if (monitor_.history > 0) add_last_runs(player_.play_for_ever(region_.cycle, paths));
    distances_.add_distances(player_.take_pairs());
    distances_.settle(after_change);
    ends_.add_ends(paths);
    ends_.settle(after_change);
    return paths;
  }

  // Each is a goal.
  InputWalker::Paths corners_of(const InputWalker::Paths& paths, Goals& goals) {
    InputWalker::Paths corners;
    for (const InputWalker::Path& path : paths) add_corners(path, analysis_, corners);
    for (const InputWalker::Path& corner : corners) goals.insert(corner.set);
    return corners;
  }

  Goals from_reset;
  Goals ends_from_reset;
  Goals after_change;

 private:
  void add_last_runs(const InputWalker::Paths& steady) {
    for (const InputWalker::Path& path : steady) {
      if (monitor_.history > 0 && !path.selected && path.last != nullptr)
        distances_.add_distances({{path.last, nullptr, 0, path.set, path.history}});
    }
  }

  void add_totals(const InputWalker::Paths& paths, const Polynomial& length) {
    for (const InputWalker::Path& path : paths) {
      if (path.total != 0)
        from_reset.insert(analysis_.most_of_ratio(path.total, length * InputWalker::total_scale, path.set));
    }
  }

  const Region& region_;
  const Monitor& monitor_;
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
  // With a history, the distances of both cycles go into one verdict, so there can be no stand-in. These
  // paths have constant distances.
  void add_with_history(const InputWalker::Paths& corners) {
    for (const InputWalker::Path& path : corners) {
      known_.insert(path.state->shape());
      if (histories_.emplace(path.state, path.last, path.age, path.history).second)
        fresh_.push_back({.state = path.state, .last = path.last, .age = path.age, .history = path.history});
    }
  }
  bool knows_state_of(const InputWalker::Path& path) const { return known_.contains(path.state->shape()); }
  InputWalker::Paths take_new() { return std::exchange(fresh_, {}); }

 private:
  bool wants_pairs_;
  std::set<Walker::State::Shape> known_;
  std::set<std::tuple<const Walker::State*, const EdgeContext*, Polynomial, InputWalker::Earlier>> histories_;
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
    const InputWalker::Paths paths =
        searches.emplace_back(region, monitor, player, analysis)
            .play_from_reset(design.with_markers(design.startup), walker.at_rest(design.idle()));
    if (monitor.history > 0) {
      ends.add_with_history(paths);
    } else {
      ends.add(paths);
    }
  }
  player.keeps_totals = false;
  for (InputWalker::Paths entries = ends.take_new(); monitor.follows_changes && !entries.empty();
       entries = ends.take_new()) {
    for (RegionSearch& search : searches) {
      if (monitor.history == 0) {
        ends.add(search.play_after(entries));
        continue;
      }
      // As in the player of cycles, an end that is reached after a change is followed only if its state is
      // new.
      InputWalker::Paths paths = search.play_after(entries);
      std::erase_if(paths, [&](const InputWalker::Path& path) { return ends.knows_state_of(path); });
      ends.add_with_history(search.corners_of(paths, search.after_change));
    }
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
