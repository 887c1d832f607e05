#include "backends/pictures/draw/axis.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <unordered_map>

#include "backends/limits.hpp"
#include "compiler/waveform/merge.hpp"

namespace phic::pictures::draw {
namespace {

// The node without labels and without other pins, so that what is alike on the shown pins is one repeat.
struct Projector {
  Graph& graph;
  PinMask pins;
  std::unordered_map<const Node*, const Node*> done;

  const Node* project(const Node* node) {
    if ((node->touched & pins) == 0) return graph.step(node->ticks);
    if (const auto known = done.find(node); known != done.end()) return known->second;
    if (node->kind == Node::Kind::step) {
      std::vector<Setting> settings = node->settings;
      std::erase_if(settings, [&](const Setting& each) { return (mask_of(each.pin) & pins) == 0; });
      return done[node] = graph.step(node->ticks, std::move(settings));
    }
    std::vector<const Node*> parts;
    parts.reserve(node->children.size());
    for (const Node* child : node->children) parts.push_back(project(child));
    const Node* result = graph.sequence(parts);
    return done[node] = node->kind == Node::Kind::repeat ? graph.repeat(result, node->count.times) : result;
  }
};

// How closely settings follow each other. The ends, which the window may have cut, are kept apart.
struct Spacing {
  Ticks head = 0;  // before the first setting
  Ticks tail = 0;  // from the last one on
  Ticks shortest = std::numeric_limits<Ticks>::max();
  Ticks grain = 0;  // of every step
};

const Spacing& spacing_of(const Node* node, std::unordered_map<const Node*, Spacing>& known) {
  if (const auto found = known.find(node); found != known.end()) return found->second;
  Spacing all;
  if (node->kind == Node::Kind::step)
    all = {.head = node->touched != 0 ? 0 : node->ticks, .tail = node->ticks, .grain = node->ticks};
  bool has_settings = false;
  for (const Node* child : node->children) {
    const Spacing& next = spacing_of(child, known);
    all.grain = std::gcd(all.grain, next.grain);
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
  return known[node] = all;
}

// Finds the folds that come of shortening every repeat and hold that is longer than `longest`.
struct Folder {
  const std::vector<Ticks>& marked;  // in order
  Ticks longest;
  Ticks kept;  // at each end of what is folded
  Ticks grain;
  std::size_t most_folds;
  std::vector<Piece> folds;
  std::size_t visits = 0;

  bool gave_up() const { return folds.size() > most_folds || visits > limits::axis_visits; }

  void walk(const Node* node, Ticks start) {
    if (node->ticks <= longest) return;
    ++visits;
    if (node->kind == Node::Kind::step) return fold(nullptr, grain, node->ticks / grain, start);
    if (node->kind == Node::Kind::repeat)
      return fold(node->body(), node->body()->ticks, node->count.times, start);
    for (const Node* child : node->children) {
      if (gave_up()) return;
      walk(child, start);
      start += child->ticks;
    }
  }

  // A hold is passes of one grain, with no body.
  void fold(const Node* body, Ticks period, std::int64_t passes, Ticks start) {
    const std::int64_t margin = std::min(kept / period, passes);
    std::int64_t next = 0;
    const auto show = [&](std::int64_t first, std::int64_t count) {
      // Leaving out next to nothing is not worth a fold.
      if ((first - next) * period > kept) {
        const Ticks hidden = (first - next) * period;
        folds.push_back({start + next * period, start + first * period, body != nullptr ? period : hidden});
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

double step_on_grid(double step, const Canvas& canvas, Ticks whole_grain) {
  const auto grain = static_cast<double>(whole_grain);
  if (canvas.grid == Canvas::Grid::none) return step;
  if (step >= grain || canvas.grid == Canvas::Grid::slots) return std::ceil(step / grain) * grain;
  return grain / std::floor(grain / step);
}

Axis axis_around(const std::vector<Piece>& folds, const Subject& subject, const Canvas& canvas, Ticks grain) {
  Axis axis{.grain = grain};
  Ticks now = subject.from;
  Ticks shown = subject.to - subject.from;
  for (const Piece& fold : folds) {
    if (now < fold.from) axis.pieces.push_back({now, fold.from});
    axis.pieces.push_back(fold);
    shown -= fold.to - fold.from;
    now = fold.to;
  }
  if (now < subject.to) axis.pieces.push_back({now, subject.to});

  const bool on_grid = canvas.grid != Canvas::Grid::none;
  // On a grid, the piece before each fold may be rounded up by a column.
  const double room =
      canvas.width - static_cast<double>(folds.size()) * (canvas.fold_width + (on_grid ? 1 : 0));
  axis.step = step_on_grid(static_cast<double>(shown) / room, canvas, grain);
  double x = 0;
  for (Piece& piece : axis.pieces) {
    piece.x = x;
    piece.width =
        piece.is_fold() ? canvas.fold_width : static_cast<double>(piece.to - piece.from) / axis.step;
    if (on_grid) piece.width = std::max(std::ceil(piece.width - 1e-6), 1.0);
    x += piece.width;
  }
  return axis;
}

std::vector<Ticks> marked_ticks(const Subject& subject) {
  std::vector<Ticks> ticks;
  for (const Marker& marker : subject.markers) {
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
  const auto piece = std::ranges::upper_bound(pieces, tick, {}, &Piece::to);
  if (piece == pieces.end()) return width();
  const auto into = static_cast<double>(std::max<Ticks>(tick - piece->from, 0));
  return piece->x + (piece->is_fold() ? piece->width * into / static_cast<double>(piece->to - piece->from)
                                      : into / step);
}

Ticks Axis::tick_at(const Piece& piece, double offset) const {
  const double ticks = std::ceil(offset * step - 1e-6);
  return ticks >= static_cast<double>(piece.to - piece.from) ? piece.to
                                                             : piece.from + static_cast<Ticks>(ticks);
}

bool Axis::shows(Ticks from, Ticks to) const {
  return std::ranges::any_of(
      pieces, [&](const Piece& piece) { return !piece.is_fold() && piece.from < to && from < piece.to; });
}

Axis lay_out(const Subject& subject, const Canvas& canvas) {
  Graph graph;
  const Node* node =
      Projector{graph, subject.pins, {}}.project(slice(graph, subject.node, subject.from, subject.to));
  std::unordered_map<const Node*, Spacing> known;
  const Spacing spacing = spacing_of(node, known);
  const Ticks finest = canvas.grid == Canvas::Grid::slots ? spacing.grain : spacing.shortest;

  // A fold must earn its place by making the rest larger, until that is legible.
  const double price_of_fold = canvas.grid == Canvas::Grid::none ? 0.9 : 0.96;
  const auto merit = [&](const Axis& axis, std::size_t folds) {
    const double legibility = static_cast<double>(finest) / axis.step / canvas.legible;
    // Slots have a fixed size, so fewer make a smaller picture.
    const double bulk = canvas.grid == Canvas::Grid::slots ? 1 + axis.width() / canvas.width / 20 : 1;
    return std::min(legibility, 1.0) * std::pow(price_of_fold, static_cast<double>(folds)) / bulk;
  };
  const std::vector<Ticks> marked = marked_ticks(subject);
  const auto most_folds = static_cast<std::size_t>(canvas.width / (canvas.fold_width + 1) / 3);
  Axis best = axis_around({}, subject, canvas, spacing.grain);
  double best_merit = merit(best, 0);
  for (Ticks longest = node->ticks / 4 * 3; longest / 2 > finest; longest = longest / 4 * 3) {
    Folder folder{marked, longest, std::max(longest / 8, canvas.context), spacing.grain, most_folds, {}};
    folder.walk(node, subject.from);
    if (folder.gave_up()) break;
    Axis axis = axis_around(folder.folds, subject, canvas, spacing.grain);
    if (const double found = merit(axis, folder.folds.size()); found > best_merit) {
      best = std::move(axis);
      best_merit = found;
    }
  }
  return best;
}

}  // namespace phic::pictures::draw
