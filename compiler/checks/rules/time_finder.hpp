#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "compiler/checks/rules/named_edge.hpp"

namespace phic::checks {

// Finds the times that a RelativeLimit compares, among the last edges that it names. It looks only at the
// order of the edges, so what it finds holds whatever the distances are.
class TimeFinder {
 public:
  // From one edge of a run to another, or to itself.
  struct Stretch {
    std::size_t first = 0;
    std::size_t last = 0;
  };

  struct Found {
    std::optional<Stretch> time;      // empty if its end is out of sight
    std::optional<Stretch> other;     // or for `equal`, the time before; empty if there is none in sight
    std::optional<Stretch> period;    // on a running clock
    std::vector<Stretch> neighbours;  // of that period
    bool may_pause = false;           // the periods that would show a pause are out of sight
  };

  // The design must have the row's pins.
  TimeFinder(const Design& design, const RelativeLimit& row);

  // In the order that breaks a tie.
  std::vector<PinId> pins() const;
  // For Monitor::history.
  std::size_t history() const { return 2 * sight_ - 1; }
  // Zero for an edge that the row does not name.
  int tag(const load::PinEdge& edge) const;

  // Each time is found once: with the last edge that its verdict needs, or when it is about to go out of
  // sight.
  std::vector<Found> find(const EdgeRun& run) const;

 private:
  class Search;

  const RelativeLimit& row_;
  std::vector<std::pair<NamedEdge, int>> roles_;  // each with its bit of a tag
  std::size_t sight_ = 0;                         // edges on each side of the start of a time
};

}  // namespace phic::checks
