#include "backends/pictures/draw/brackets.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/printable.hpp"

namespace phic::pictures::draw {
namespace {

class BracketLayout {
 public:
  BracketLayout(const View& view, const Axis& axis, double letter_width)
      : view_(view), axis_(axis), letter_width_(letter_width) {}

  std::vector<std::vector<Bracket>> rows() {
    walk(view_.node, 0, 0, false);
    for (auto& row : rows_) std::ranges::sort(row, {}, &Bracket::left);
    return std::move(rows_);
  }

 private:
  static constexpr std::size_t most_rows = 3;

  double room(Ticks from, Ticks to) const { return (axis_.x(to) - axis_.x(from)) / letter_width_; }

  std::string name_of(const Node* node) const {
    const auto call = view_.calls.find(node);
    return printable(call == view_.calls.end() ? node->label : call->second);
  }

  void walk(const Node* node, Ticks start, std::size_t row, bool named) {
    const Ticks end = start + node->ticks;
    const bool is_other_pins = node->touched != 0 && (node->touched & view_.pins) == 0;
    if (row >= most_rows || is_other_pins || room(start, end) < 3 || !axis_.shows(start, end)) return;
    if (++visits_ > limits::bracket_visits) return;
    if (node->kind == Node::Kind::repeat) return walk_repeat(node, start, row);

    const bool is_everything = start <= view_.from && end >= view_.to;
    if (named && !node->label.empty() && !is_everything) row = place({name_of(node)}, start, end, row);
    // A lane is as long as its neighbours, so its own name would say nothing about when.
    for (const Node* lane : node->lanes) walk(lane, start, row, false);
    if (!node->lanes.empty()) return;
    for (const Node* child : node->children) {
      walk(child, start, row, true);
      start += child->ticks;
    }
  }

  // Longest first. A count without its name is kept only where a break needs it.
  std::vector<std::string> repeat_labels(const Node* node, Ticks start) const {
    const Node* body = node->body();
    const std::string times = fmt::format("{} ×", node->count.times);
    if (body->label.empty()) return {times};
    std::vector<std::string> labels{times + " " + name_of(body), times + " " + printable(body->label)};
    const auto hides_passes = [&](const Segment& segment) {
      return segment.is_break() && segment.from >= start && segment.to <= start + node->ticks &&
             segment.to - segment.from >= body->ticks;
    };
    if (std::ranges::any_of(axis_.segments, hides_passes)) labels.push_back(times);
    return labels;
  }

  void walk_repeat(const Node* node, Ticks start, std::size_t row) {
    const Node* body = node->body();
    const bool is_endless = node == view_.cycles;
    const Ticks first_pass = std::max<Ticks>(view_.from - start, 0) / body->ticks;
    const bool in_one_pass = start <= view_.from && (view_.to - 1 - start) / body->ticks == first_pass;
    if (!is_endless && !in_one_pass) row = place(repeat_labels(node, start), start, start + node->ticks, row);
    if (static_cast<double>(body->ticks) / axis_.step < 3 * letter_width_) return;
    std::int64_t pass = 0;
    for (const Segment& segment : axis_.segments) {
      if (segment.is_break()) continue;
      pass = std::max(pass, (segment.from - start) / body->ticks);
      for (; pass < node->count.times && start + pass * body->ticks < segment.to; ++pass) {
        walk(body, start + pass * body->ticks, row, is_endless);
      }
    }
  }

  // Takes the first label that fits, and returns the row for what is inside.
  std::size_t place(const std::vector<std::string>& labels, Ticks from, Ticks to, std::size_t row) {
    const auto fits = [&](const std::string& text) {
      return static_cast<double>(display_width(text)) + 2 <= room(from, to);
    };
    const auto label = std::ranges::find_if(labels, fits);
    if (label == labels.end()) return row;
    const Bracket bracket{*label, axis_.x(from), axis_.x(to), from >= view_.from, to <= view_.to};
    const auto clashes = [&](const Bracket& other) {
      return other.left < bracket.right && bracket.left < other.right;
    };
    while (row < rows_.size() && std::ranges::any_of(rows_[row], clashes)) ++row;
    if (row >= most_rows) return row;
    if (row == rows_.size()) rows_.emplace_back();
    rows_[row].push_back(bracket);
    return row + 1;
  }

  const View& view_;
  const Axis& axis_;
  double letter_width_;
  std::vector<std::vector<Bracket>> rows_;
  std::size_t visits_ = 0;
};

}  // namespace

std::vector<std::vector<Bracket>> bracket_rows(const View& view, const Axis& axis, double letter_width) {
  return BracketLayout(view, axis, letter_width).rows();
}

}  // namespace phic::pictures::draw
