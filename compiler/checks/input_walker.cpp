#include "compiler/checks/input_walker.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "compiler/limits.hpp"

namespace phic::checks {

using inputs::InputSet;
using inputs::Polynomial;

namespace {

InputWalker::Earlier as_polynomials(const History& history) {
  InputWalker::Earlier earlier;
  for (const EarlierEdge<Ticks>& each : history) earlier.push_back({each.context, each.distance});
  return earlier;
}

}  // namespace

InputWalker::Paths InputWalker::play(const Node* node, Paths paths) {
  analysis_.budget.spend(limits::steps_per_path * std::ssize(paths));
  if (!node->run_time) {
    for (Path& path : paths) advance(path, walker_.play(node, path.state));
    return joined(std::move(paths));
  }
  const auto is_still = [&](const Node* part) {
    return std::ranges::all_of(paths, [&](const Path& path) { return walker_.is_still(part, path.state); });
  };
  if (is_still(node)) return pause(analysis_.variables.length(node), std::move(paths));
  if (node->kind == Node::Kind::repeat)
    return play_repeat(node->body(), analysis_.variables.passes(node->count), std::move(paths));
  // Neighbours with no edges make one pause, of which only the sum matters.
  Polynomial still;
  for (const Node* child : node->children) {
    if (is_still(child)) {
      still += analysis_.variables.length(child);
    } else {
      paths = play(child, pause(std::exchange(still, {}), std::move(paths)));
    }
  }
  return pause(still, std::move(paths));
}

// Each length is a path of its own, until the monitor has forgotten every edge.
InputWalker::Paths InputWalker::pause(const Polynomial& ticks, Paths paths) {
  if (ticks == 0) return paths;
  inputs::InputSets& sets = analysis_.sets;
  Paths done;
  for (const Path& before : paths) {
    for (InputSet left = before.set; left != nullptr; left = sets.without(left, done.back().set)) {
      analysis_.budget.spend(limits::steps_per_path);
      const bool remembers = !before.state->recent.edges.empty();
      const Rational least =
          remembers ? std::min<Rational>(analysis_.least(ticks, left).value, walker_.horizon()) : 0;
      const Walker::Outcome& outcome =
          walker_.play_pause(static_cast<Ticks>(least.numerator()), before.state);
      Path& path = done.emplace_back(before);
      path.set = outcome.exit->recent.edges.empty()
                     ? left
                     : sets.both(left, analysis_.where_negative(ticks - least - 1, sets.all()));
      advance(path, outcome);
      if (path.last != nullptr && !monitor_.counts_edges) path.age += ticks - least;
    }
  }
  return joined(std::move(done));
}

InputWalker::Paths InputWalker::play_for_ever(const Node* cycle, Paths paths) {
  return play_repeat(cycle, std::nullopt, std::move(paths));
}

// Plays pass after pass. A path leaves when its count is reached, or when a pass leaves it as it was: then
// the passes that are left are like that one. Every path that leaves is given that term, though it is 0 for
// most, so that the paths have one polynomial and can be joined.
InputWalker::Paths InputWalker::play_repeat(const Node* body, const std::optional<Polynomial>& passes,
                                            Paths paths) {
  inputs::InputSets& sets = analysis_.sets;
  const Polynomial length = monitor_.counts_edges ? 0 : analysis_.variables.length(body);
  Paths done;
  const auto leave = [&](Path path, InputSet set, std::int64_t played, const Polynomial& age_gain,
                         const Polynomial& total_gain) {
    if (set == nullptr) return;
    const Polynomial left = passes.value_or(played) - played;
    path.set = set;
    if (path.last != nullptr) path.age += left * age_gain;
    path.total += left * total_gain;
    done.push_back(std::move(path));
  };
  // Lets go of the values whose count is reached, and keeps the others.
  const auto go_on = [&](Paths& next, Path path, std::int64_t played, const Polynomial& age_gain,
                         const Polynomial& total_gain) {
    const InputSet more = passes ? where_over(*passes, played) : sets.all();
    leave(path, sets.without(path.set, more), played, age_gain, total_gain);
    path.set = sets.both(path.set, more);
    if (path.set != nullptr) next.push_back(std::move(path));
  };

  for (Path& path : std::exchange(paths, {})) go_on(paths, std::move(path), 0, length, 0);
  for (std::int64_t played = 1; !paths.empty(); ++played) {
    Paths next;
    for (Paths& batch : disjoint_batches(std::move(paths))) {
      const bool had_selected = passes && batch.front().selected;
      for (Path& before : batch) {
        before.selected = false;
        if (!passes) before.total = 0;
      }
      for (Path& after : play(body, batch)) {
        const bool ages = !after.selected;
        after.selected = after.selected || had_selected;
        for (const Path& before : batch) {
          const InputSet steady = where_steady(before, after, ages);
          if (steady == nullptr) continue;
          leave(after, steady, played, ages ? after.age - before.age : 0, after.total - before.total);
          after.set = sets.without(after.set, steady);
        }
        go_on(next, after, played, ages ? length : 0, after.total - batch.front().total);
      }
    }
    paths = joined(std::move(next));
  }
  return joined(std::move(done));
}

// Paths that share no value can play a pass together, since its values still tell where each came from.
std::vector<InputWalker::Paths> InputWalker::disjoint_batches(Paths paths) {
  std::vector<Paths> batches;
  std::vector<InputSet> covered;
  for (Path& path : paths) {
    std::size_t index = 0;
    while (index < batches.size() && (batches[index].front().selected != path.selected ||
                                      analysis_.sets.both(covered[index], path.set) != nullptr))
      ++index;
    analysis_.budget.spend(static_cast<std::int64_t>(index));
    if (index == batches.size()) {
      batches.emplace_back();
      covered.push_back(nullptr);
    }
    covered[index] = analysis_.sets.either(covered[index], path.set);
    batches[index].push_back(std::move(path));
  }
  return batches;
}

// The values at which a loop has more passes than those played.
InputSet InputWalker::where_over(const Polynomial& passes, std::int64_t played) {
  const auto spare = static_cast<std::int64_t>(passes.constant().numerator()) - played;
  if (passes.is_constant()) return spare > 0 ? analysis_.sets.all() : nullptr;
  const Polynomial::Term& term = passes.terms().front();
  return analysis_.sets.where(term.factors.front(),
                              term.coefficient > 0
                                  ? inputs::InputRange{1 - spare, std::numeric_limits<std::int64_t>::max()}
                                  : inputs::InputRange{0, spare - 1});
}

// The values at which a pass ended as it began. One that selects no edge only makes the last one older.
InputSet InputWalker::where_steady(const Path& before, const Path& after, bool only_ages) {
  if (after.state != before.state || after.last != before.last) return nullptr;
  const InputSet set = analysis_.sets.both(before.set, after.set);
  if (set != nullptr && !has_same_history(before, after, set)) return nullptr;
  return set == nullptr || only_ages || analysis_.difference(after.age, before.age, set) == nullptr ? set
                                                                                                    : nullptr;
}

void InputWalker::advance(Path& path, const Walker::Outcome& outcome) {
  const EdgeSummary& played = outcome.summary;
  if (!played.entries.empty() && listed_.emplace(&outcome, path.set).second) {
    analysis_.budget.spend(std::ssize(played.entries));
    for (const EdgeSummary::Entry& entry : played.entries)
      pairs_.push_back(
          {entry.previous, entry.current, entry.distance, path.set, as_polynomials(entry.history)});
  }
  if (keeps_totals) {
    analysis_.budget.spend(std::ssize(played.entries));
    for (const EdgeSummary::Entry& entry : played.entries)
      path.total += summand(entry.previous, entry.current, entry.distance) * entry.count;
  }
  const auto add = [&](const EdgeSummary::Placed& placed) {
    const Polynomial distance = path.last == nullptr ? 0 : path.age + placed.position;
    if (keeps_totals) path.total += summand(path.last, placed.context, distance);
    pairs_.push_back({path.last, placed.context, distance, path.set, path.history});
    remember(path.history, path.last, distance, monitor_.history);
    path.last = placed.context;
    path.age = -placed.position;
  };
  if (played.head.context != nullptr) {
    add(played.head);
    analysis_.budget.spend(std::ssize(played.lead));
    std::ranges::for_each(played.lead, add);
    if (played.has_own_trail()) path.history = as_polynomials(played.trail);
    path.last = played.tail.context;
    path.age = -played.tail.position;
    path.selected = true;
  }
  if (path.last != nullptr) path.age += played.length;
  path.state = outcome.exit;
}

Polynomial InputWalker::summand(const EdgeContext* previous, const EdgeContext* current,
                                const Polynomial& distance) {
  const auto [entry, is_new] = summands_.try_emplace({previous, current});
  auto& [at_zero, slope] = entry->second;
  if (is_new) {
    const auto at = [&](Ticks ticks) { return monitor_.summand({previous, current, ticks}); };
    at_zero = std::llround(at(0) * total_scale);
    slope = std::llround(at(1) - at(0)) * total_scale;
  }
  return distance * slope + at_zero;
}

bool InputWalker::has_same_history(const Path& a, const Path& b, InputSet set) {
  return std::ranges::equal(a.history, b.history, [&](const auto& x, const auto& y) {
    return x.context == y.context && analysis_.difference(x.distance, y.distance, set) == nullptr;
  });
}

// Whether the polynomials of one path are right for the values of another too.
bool InputWalker::holds_for(const Path& general, const Path& special) {
  return has_same_history(general, special, special.set) &&
         analysis_.difference(general.age, special.age, special.set) == nullptr &&
         analysis_.difference(general.total, special.total, special.set) == nullptr;
}

InputWalker::Paths InputWalker::joined(Paths paths) {
  if (paths.size() < 2) return paths;
  // The paths that played the most passes come last, and have the most general polynomials.
  std::ranges::reverse(paths);
  Paths kept;
  std::map<std::tuple<const Walker::State*, const EdgeContext*, bool>, std::vector<std::size_t>> alike;
  for (Path& path : paths) {
    std::vector<std::size_t>& indices = alike[{path.state, path.last, path.selected}];
    const auto takes_it = [&](std::size_t index) {
      Path& other = kept[index];
      if (!holds_for(other, path)) {
        if (!holds_for(path, other)) return false;
        std::swap(path, other);
      }
      other.set = analysis_.sets.either(other.set, path.set);
      return true;
    };
    if (std::ranges::any_of(indices, takes_it)) continue;
    indices.push_back(kept.size());
    kept.push_back(std::move(path));
  }
  std::ranges::reverse(kept);
  return kept;
}

InputWalker::Pairs InputWalker::take_pairs() {
  listed_.clear();
  return std::exchange(pairs_, {});
}

}  // namespace phic::checks
