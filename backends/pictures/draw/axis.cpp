#include "backends/pictures/draw/axis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>

#include "backends/limits.hpp"
#include "compiler/waveform/fold.hpp"
#include "compiler/waveform/merge.hpp"

namespace phic::pictures::draw {
namespace {

// The node without labels and without other pins, so that what is alike on the shown pins is one repeat.
const Node* project(Graph& graph, const Node* root, PinMask pins) {
  const auto combine = [&](const Node* node, const std::vector<const Node*>& children) {
    if (node->kind == Node::Kind::sequence) return graph.sequence(children);
    if (node->kind == Node::Kind::repeat) return graph.repeat(graph.sequence(children), node->count.times);
    std::vector<Setting> settings = node->settings;
    std::erase_if(settings, [&](const Setting& each) { return (mask_of(each.pin) & pins) == 0; });
    return graph.step(node->ticks, std::move(settings));
  };
  const auto as_hold = [&](const Node* node) {
    return (node->touched & pins) == 0 ? std::optional(graph.step(node->ticks)) : std::nullopt;
  };
  return Fold<const Node*>(combine, as_hold)(root);
}

// How closely settings follow each other. The ends, which the window may have cut, are kept apart.
struct Spacing {
  Ticks head = 0;  // before the first setting
  Ticks tail = 0;  // from the last one on
  Ticks shortest = std::numeric_limits<Ticks>::max();
  Ticks granularity = 0;  // the greatest common divisor of the steps
};

Spacing combine_spacing(const Node* node, const std::vector<Spacing>& children) {
  Spacing all;
  if (node->kind == Node::Kind::step)
    all = {.head = node->touched != 0 ? 0 : node->ticks, .tail = node->ticks, .granularity = node->ticks};
  bool has_settings = false;
  for (std::size_t index = 0; index < children.size(); ++index) {
    const Node* child = node->children[index];
    const Spacing& next = children[index];
    all.granularity = std::gcd(all.granularity, next.granularity);
    all.shortest = std::min(all.shortest, next.shortest);
    if (!has_settings) all.head += next.head;
    if (child->touched == 0) {
      all.tail += child->ticks;
      continue;
    }
    if (has_settings) all.shortest = std::min(all.shortest, all.tail + next.head);
    all.tail = next.tail;
    has_settings = true;
  }
  if (node->kind == Node::Kind::repeat) all.shortest = std::min(all.shortest, all.tail + all.head);
  return all;
}

// Finds the breaks that come of shortening every repeat and hold that is longer than `longest`.
struct BreakFinder {
  const std::vector<Ticks>& marked;  // in order
  Ticks longest;
  Ticks kept;  // shown on each side of a break
  Ticks granularity;
  std::size_t most_breaks;
  std::vector<Segment> breaks;
  std::size_t visits = 0;

  bool gave_up() const { return breaks.size() > most_breaks || visits > limits::axis_visits; }

  void walk(const Node* node, Ticks start) {
    if (node->ticks <= longest) return;
    ++visits;
    if (node->kind == Node::Kind::step)
      return add_breaks(nullptr, granularity, node->ticks / granularity, start);
    if (node->kind == Node::Kind::repeat)
      return add_breaks(node->body(), node->body()->ticks, node->count.times, start);
    for (const Node* child : node->children) {
      if (gave_up()) return;
      walk(child, start);
      start += child->ticks;
    }
  }

  // A hold counts as a repeat with no body, whose period is the granularity.
  void add_breaks(const Node* body, Ticks period, std::int64_t passes, Ticks start) {
    const std::int64_t margin = std::min(kept / period, passes);
    std::int64_t next = 0;
    const auto show = [&](std::int64_t first, std::int64_t count) {
      // Leaving out next to nothing is not worth a break.
      if ((first - next) * period > kept) {
        const Ticks hidden = (first - next) * period;
        breaks.push_back({start + next * period, start + first * period, body != nullptr ? period : hidden});
        next = first;
      }
      const std::int64_t end = first + std::min(count, passes - first);
      for (; body != nullptr && period > longest && next < end && !gave_up(); ++next) {
        walk(body, start + next * period);
      }
      next = std::max(next, end);
    };
    show(0, std::max<std::int64_t>(margin, 1));
    for (const Ticks tick : marked) {
      if (tick < start || (tick - start) / period >= passes) continue;
      const std::int64_t pass = (tick - start) / period;
      const std::int64_t lead = std::min(pass, margin);
      show(pass - lead, lead + std::max<std::int64_t>(margin, 1));
    }
    show(passes - margin, margin);
  }
};

double step_on_grid(double step, const Canvas& canvas, Ticks whole_granularity) {
  const auto granularity = static_cast<double>(whole_granularity);
  if (canvas.grid == Canvas::Grid::none) return step;
  if (step >= granularity || canvas.grid == Canvas::Grid::slots)
    return std::ceil(step / granularity) * granularity;
  return granularity / std::floor(granularity / step);
}

Axis axis_around(const std::vector<Segment>& breaks, const View& view, const Canvas& canvas,
                 Ticks granularity) {
  Axis axis{.granularity = granularity};
  Ticks now = view.from;
  Ticks shown = view.to - view.from;
  for (const Segment& axis_break : breaks) {
    if (now < axis_break.from) axis.segments.push_back({now, axis_break.from});
    axis.segments.push_back(axis_break);
    shown -= axis_break.to - axis_break.from;
    now = axis_break.to;
  }
  if (now < view.to) axis.segments.push_back({now, view.to});

  const bool on_grid = canvas.grid != Canvas::Grid::none;
  // On a grid, the segment before each break may be rounded up by a column.
  const double room =
      canvas.width - static_cast<double>(breaks.size()) * (canvas.break_width + (on_grid ? 1 : 0));
  axis.step = step_on_grid(static_cast<double>(shown) / room, canvas, granularity);
  double x = 0;
  for (Segment& segment : axis.segments) {
    segment.x = x;
    segment.width =
        segment.is_break() ? canvas.break_width : static_cast<double>(segment.to - segment.from) / axis.step;
    if (on_grid) segment.width = std::max(std::ceil(segment.width - 1e-6), 1.0);
    x += segment.width;
  }
  return axis;
}

std::vector<Ticks> marked_ticks(const View& view) {
  std::vector<Ticks> ticks;
  for (const Marker& marker : view.markers) {
    if (marker.tick) ticks.push_back(*marker.tick);
  }
  std::ranges::sort(ticks);
  return ticks;
}

}  // namespace

Ticks whole_ticks(double ticks) {
  return static_cast<Ticks>(std::min(std::ceil(ticks - 1e-6), limits::axis_ticks));
}

double Axis::x(Ticks tick) const {
  const auto segment = std::ranges::upper_bound(segments, tick, {}, &Segment::to);
  if (segment == segments.end()) return width();
  const auto into = static_cast<double>(std::max<Ticks>(tick - segment->from, 0));
  return segment->x + (segment->is_break()
                           ? segment->width * into / static_cast<double>(segment->to - segment->from)
                           : into / step);
}

Ticks Axis::tick_at(const Segment& segment, double offset) const {
  const double ticks = std::ceil(offset * step - 1e-6);
  return ticks >= static_cast<double>(segment.to - segment.from) ? segment.to
                                                                 : segment.from + static_cast<Ticks>(ticks);
}

bool Axis::shows(Ticks from, Ticks to) const {
  return std::ranges::any_of(segments, [&](const Segment& segment) {
    return !segment.is_break() && segment.from < to && from < segment.to;
  });
}

Axis lay_out(const View& view, const Canvas& canvas) {
  Graph graph;
  const Node* node = project(graph, slice(graph, view.node, view.from, view.to), view.pins);
  const Spacing spacing = Fold<Spacing>(combine_spacing)(node);
  const Ticks finest = canvas.grid == Canvas::Grid::slots ? spacing.granularity : spacing.shortest;

  // Each break lowers the score, so it is kept only if it makes the rest more legible.
  const double break_penalty = canvas.grid == Canvas::Grid::none ? 0.9 : 0.96;
  const auto score = [&](const Axis& axis, std::size_t breaks) {
    const double legibility = static_cast<double>(finest) / axis.step / canvas.legible;
    // Slots have a fixed size, so fewer make a smaller picture.
    const double size_penalty = canvas.grid == Canvas::Grid::slots ? 1 + axis.width() / canvas.width / 20 : 1;
    return std::min(legibility, 1.0) * std::pow(break_penalty, static_cast<double>(breaks)) / size_penalty;
  };
  const std::vector<Ticks> marked = marked_ticks(view);
  const auto most_breaks = static_cast<std::size_t>(canvas.width / (canvas.break_width + 1) / 3);
  Axis best = axis_around({}, view, canvas, spacing.granularity);
  double best_score = score(best, 0);
  for (Ticks longest = node->ticks / 4 * 3; longest / 2 > finest; longest = longest / 4 * 3) {
    BreakFinder finder{marked,      longest, std::max(longest / 8, canvas.context), spacing.granularity,
                       most_breaks, {}};
    finder.walk(node, view.from);
    if (finder.gave_up()) break;
    Axis axis = axis_around(finder.breaks, view, canvas, spacing.granularity);
    if (const double found = score(axis, finder.breaks.size()); found > best_score) {
      best = std::move(axis);
      best_score = found;
    }
  }
  return best;
}

}  // namespace phic::pictures::draw
