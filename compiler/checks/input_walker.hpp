#pragma once

#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "compiler/checks/walker.hpp"
#include "compiler/inputs/analysis.hpp"

namespace phic::checks {

// Plays nodes with run-time counts past one monitor, for all values of the inputs at once. It follows a few
// paths, each for a set of values under which the monitor is in one state. Distances are polynomials.
//
// Take `rise; repeat a { hold 1 tick; } repeat b { pulse; } hold 50 tick; fall;`, where `pulse` lasts 3
// ticks, and a monitor that remembers edges for 2 ticks and measures from the rise to the fall:
//
//   after the loop on a   a = 0, a = 1 and a >= 2 are three paths, since the rise is 0, 1 or more ticks old.
//   after the loop on b   those three are left for b = 0, and there is one more for b >= 1.
//   after the hold        every edge is forgotten, so all four become one.
//   at the fall           the distance from the rise is a + 3b + 50, for every a and b.
//
// Paths join again as soon as they agree, so the work grows with the number of loops and not with their
// product.
class InputWalker {
 public:
  using Earlier = std::vector<EarlierEdge<inputs::Polynomial>>;

  struct Path {
    inputs::InputSet set = nullptr;
    const Walker::State* state = nullptr;
    const EdgeContext* last = nullptr;  // the last selected edge, for a monitor that wants pairs
    inputs::Polynomial age;             // the distance from that edge
    inputs::Polynomial total;           // the sum of Monitor::summand, in units of 1 / total_scale ticks
    bool selected = false;              // whether the current pass of the innermost loop has selected an edge
    Earlier history;                    // before `last`
  };
  using Paths = std::vector<Path>;
  // Two selected edges that follow each other, for some values of the inputs.
  struct Pair {
    const EdgeContext* previous = nullptr;
    const EdgeContext* current = nullptr;
    inputs::Polynomial distance;
    inputs::InputSet set = nullptr;
    Earlier history;
  };
  using Pairs = std::vector<Pair>;

  static constexpr std::int64_t total_scale = 1 << 16;

  InputWalker(Walker& walker, const Monitor& monitor, inputs::Analysis& analysis)
      : walker_(walker), monitor_(monitor), analysis_(analysis) {}

  Paths play(const Node* node, Paths paths);
  // Plays a cycle again and again until each path is steady. `total` is then that of one cycle.
  Paths play_for_ever(const Node* cycle, Paths paths);
  // Lets time pass with no edges.
  Paths pause(const inputs::Polynomial& ticks, Paths paths);

  // Those that were played since the last call.
  Pairs take_pairs();

  bool keeps_totals = false;

 private:
  Paths play_repeat(const Node* body, const std::optional<inputs::Polynomial>& passes, Paths paths);
  void advance(Path& path, const Walker::Outcome& outcome);
  inputs::Polynomial summand(const EdgeContext* previous, const EdgeContext* current,
                             const inputs::Polynomial& distance);
  inputs::InputSet where_over(const inputs::Polynomial& passes, std::int64_t played);
  std::vector<Paths> disjoint_batches(Paths paths);
  inputs::InputSet where_steady(const Path& before, const Path& after, bool only_ages);
  bool has_same_history(const Path& a, const Path& b, inputs::InputSet set);
  bool holds_for(const Path& general, const Path& special);
  Paths joined(Paths paths);

  Walker& walker_;
  const Monitor& monitor_;
  inputs::Analysis& analysis_;
  Pairs pairs_;
  std::set<std::pair<const Walker::Outcome*, inputs::InputSet>>
      listed_;  // the outcomes whose pairs are in pairs_
  // A summand at a distance of 0, and what each tick adds.
  std::map<std::pair<const EdgeContext*, const EdgeContext*>, std::pair<std::int64_t, std::int64_t>>
      summands_;
};

}  // namespace phic::checks
