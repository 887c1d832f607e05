#include "backends/pictures/draw/activity.hpp"

#include <algorithm>

#include "compiler/waveform/merge.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::pictures::draw {
namespace {

// Two whole periods, so that a clock is judged alike wherever it is entered.
constexpr std::size_t dense_run = 5;

// If the edges are too close to draw, how long a gap among such edges is a pause: wide enough to see, and
// out of their rhythm.
std::optional<double> pause_if_dense(const std::vector<Ticks>& edges, double spacing) {
  if (edges.size() < dense_run ||
      static_cast<double>(edges.back() - edges.front()) >= spacing * (dense_run - 1)) {
    return std::nullopt;
  }
  std::vector<double> gaps;
  for (std::size_t i = 1; i < edges.size(); ++i) gaps.push_back(static_cast<double>(edges[i] - edges[i - 1]));
  const double pause = std::clamp(4 * std::ranges::min(gaps), 0.7 * spacing, 2 * spacing);
  return std::ranges::max(gaps) < pause ? std::optional(pause) : std::nullopt;
}

Cell cell_between(const View& view, PinId pin, Ticks from, Ticks to) {
  Cell cell{.before = level_before(view, pin, from),
            .after = level_before(view, pin, to),
            .edges = first_edges(view, mask_of(pin), from, to, 2).size()};
  cell.swing = cell.edges < 2 ? Swing{std::min(cell.before, cell.after), std::max(cell.before, cell.after)}
                              : swing_of(view, pin, from, to);
  return cell;
}

}  // namespace

std::vector<Ticks> first_edges(const View& view, PinMask pins, Ticks from, Ticks to, std::size_t most) {
  std::vector<Ticks> edges;
  Levels last = from > 0 ? levels_at(view.node, view.entry, from - 1) : view.entry;
  const auto note = [&](Ticks tick, Levels levels) {
    if ((last.differences(levels) & pins) != 0) edges.push_back(tick);
    last = levels;
    return edges.size() < most;
  };
  for_each_change(view.node, view.entry, from, to, note, pins);
  return edges;
}

Level level_before(const View& view, PinId pin, Ticks tick) {
  return (tick > 0 ? levels_at(view.node, view.entry, tick - 1) : view.entry)[pin];
}

Swing swing_of(const View& view, PinId pin, Ticks from, Ticks to) {
  const Level first = level_before(view, pin, from);
  Swing swing{first, first};
  Graph graph;
  for_each_node(slice(graph, view.node, from, to), [&](const Node* node) {
    if ((node->touched & mask_of(pin)) == 0) return false;
    swing = {std::min(swing.least, node->exit[pin]), std::max(swing.most, node->exit[pin])};
    return (node->varied & mask_of(pin)) != 0;
  });
  return swing;
}

std::vector<Burst> bursts_of(const View& view, PinId pin, const Segment& segment, double spacing) {
  std::vector<Burst> bursts;
  double pause = 0;  // that would end the last burst
  for (Ticks now = segment.from; now < segment.to;) {
    const std::vector<Ticks> edges = first_edges(view, mask_of(pin), now, segment.to, dense_run);
    if (edges.empty()) break;
    const bool follows = !bursts.empty() && static_cast<double>(edges.front() - bursts.back().to) < pause;
    const std::optional<double> dense = pause_if_dense(edges, spacing);
    now = edges.front() + 1;
    if (dense) {
      // Each turn moves on by a share of the width, which bounds the work.
      now = std::max(edges.back() + 1, now + std::min(whole_ticks(spacing / 4), segment.to - now));
      pause = *dense;
    }
    if (follows) {
      bursts.back().to = now;
    } else if (dense) {
      bursts.push_back({edges.front(), now});
    }
  }
  return bursts;
}

std::vector<Cell> cells_of(const View& view, const Axis& axis, PinId pin) {
  std::vector<Cell> cells;
  for (const Segment& segment : axis.segments) {
    const auto columns = static_cast<std::size_t>(segment.width);
    if (segment.is_break()) {
      cells.insert(cells.end(), columns, Cell{.is_break = true});
      continue;
    }
    const std::vector<Burst> bursts = bursts_of(view, pin, segment, axis.step);
    for (std::size_t column = 0; column < columns; ++column) {
      const Ticks from = axis.tick_at(segment, static_cast<double>(column));
      const Ticks to = axis.tick_at(segment, static_cast<double>(column + 1));
      cells.push_back(cell_between(view, pin, from, to));
      const auto meets = [&](const Burst& burst) { return burst.from < to && from < burst.to; };
      cells.back().dense = cells.back().edges > 0 && std::ranges::any_of(bursts, meets);
    }
  }
  return cells;
}

}  // namespace phic::pictures::draw
