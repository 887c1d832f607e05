#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "backends/pictures/draw/activity.hpp"
#include "backends/pictures/draw/brackets.hpp"
#include "backends/pictures/draw/formats.hpp"
#include "backends/pictures/draw/ruler.hpp"
#include "backends/pictures/draw/sample_points.hpp"
#include "backends/printable.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::pictures::draw {
namespace {

constexpr std::size_t longest_text_name = 12;

// The part of a cell that lies in the row of one level.
std::string_view cell_glyph(const Cell& cell, Level level) {
  // By the arms that it has: 1 left, 2 right, 4 up, 8 down.
  static constexpr std::array<std::string_view, 16> glyphs{" ", "─", "─", "─", "╵", "┘", "└", "┴",
                                                           "╷", "┐", "┌", "┬", "│", "┤", "├", "┼"};
  if (cell.is_break) return "┊";
  if (level < cell.swing.least || level > cell.swing.most) return " ";
  if (cell.dense) return "▒";
  return glyphs.at((level == cell.before ? 1U : 0U) | (level == cell.after ? 2U : 0U) |
                   (level < cell.swing.most ? 4U : 0U) | (level > cell.swing.least ? 8U : 0U));
}

void pad_to(std::string& row, std::size_t column, std::string_view filler = " ") {
  for (std::size_t width = display_width(row); width < column; ++width) row += filler;
}

std::size_t column_at(double x) { return static_cast<std::size_t>(x + 1e-6); }

class TextChart {
 public:
  TextChart(const View& view, int width) : view_(view), design_(*view.design) {
    for (const PinId id : pins_in(view.pins)) {
      name_width_ = std::max(name_width_, display_width(name(id)));
      for (Level level = 0; level < design_.pins[id].level_count(); ++level) {
        volts_width_ = std::max(volts_width_, volts(id, level).size());
      }
    }
    constexpr double least_room = 12;
    const double room = std::max(width - static_cast<double>(gutter()), least_room);
    axis_ = lay_out(view, {.width = room, .break_width = 1, .grid = Canvas::Grid::columns});
    columns_ = static_cast<std::size_t>(room);
    samples_ = sample_points(view, axis_, axis_.step);
  }

  std::string text() {
    text_ = fmt::format("{}: {}\n\n", short_printable(view_.title), short_printable(view_.subtitle));
    for (const std::vector<Bracket>& row : bracket_rows(view_, axis_, 1)) add_brackets(row);
    for (const PinId pin : pins_in(view_.pins)) add_lane(pin);
    add_ruler();
    add_notes();
    return text_;
  }

 private:
  std::size_t gutter() const { return name_width_ + volts_width_ + 2; }
  std::string name(PinId id) const { return printable(keep_first(design_.pins[id].name, longest_text_name)); }
  std::string volts(PinId id, Level level) const {
    return design_.pins[id].is_signal ? "" : level_text(design_.pins[id], level);
  }

  void add_row(std::string head, const std::string& body) {
    pad_to(head, gutter());
    head += body;
    text_ += head.substr(0, head.find_last_not_of(' ') + 1) + "\n";
  }

  void add_brackets(const std::vector<Bracket>& brackets) {
    std::string row;
    for (const Bracket& bracket : brackets) {
      const std::size_t left = column_at(bracket.left);
      const std::size_t right = column_at(bracket.right);
      pad_to(row, left);
      row += bracket.starts ? "╭" : "╌";
      pad_to(row, (left + right - display_width(bracket.label)) / 2, "╌");
      row += bracket.label;
      pad_to(row, right - 1, "╌");
      row += bracket.ends ? "╮" : "╌";
    }
    add_row("", row);
  }

  void add_sample_marks(PinId pin) {
    std::set<std::size_t> columns;
    for (const SamplePoint& point : samples_) {
      if (point.sample->pin == pin) columns.insert(column_at(axis_.x(point.tick)));
    }
    std::string row;
    for (const std::size_t column : columns) {
      pad_to(row, column);
      row += "▲";
    }
    if (!row.empty()) add_row("", row);
  }

  void add_lane(PinId pin) {
    const std::vector<Cell> cells = cells_of(view_, axis_, pin);
    std::string head = name(pin);
    for (auto level = static_cast<Level>(design_.pins[pin].levels.size()); level-- > 0; head.clear()) {
      pad_to(head, gutter() - 1 - volts(pin, level).size());
      std::string row;
      for (const Cell& cell : cells) row += cell_glyph(cell, level);
      add_row(head + volts(pin, level), row);
    }
    add_sample_marks(pin);
    for (const Marker& marker : view_.markers) {
      const std::vector<PinId> marked = pins_in(marker.pins != 0 ? marker.pins : view_.pins);
      if (marker.tick && marked.back() == pin) {
        add_row("", fmt::format("{:{}}^{}", "", column_at(axis_.x(*marker.tick)), marker.number));
      }
    }
  }

  void add_ruler() {
    std::string line;
    std::string labels;
    std::string seconds;
    for (const RulerMark& mark : Ruler(view_, axis_, 1).marks()) {
      const std::size_t column = column_at(mark.x);
      if (column + std::max(display_width(mark.label), mark.seconds.size()) > columns_) break;
      pad_to(line, column, "═");
      pad_to(labels, column);
      pad_to(seconds, column);
      line += "╤";
      labels += mark.label;
      seconds += mark.seconds;
    }
    pad_to(line, column_at(axis_.width()), "═");
    add_row("", line);
    add_row("", labels);
    if (seconds.find_first_not_of(' ') != std::string::npos) add_row("", seconds);
  }

  void add_notes() {
    const std::string breaks = breaks_text(design_, axis_);
    std::string notes = breaks.empty() ? "" : "┊ leaves out " + breaks + "\n";
    if (text_.find("▒") != std::string::npos) notes += "▒ is edges too close to draw\n";
    if (!samples_.empty()) notes += "▲ samples: " + samples_text(design_, samples_) + "\n";
    for (const Marker& marker : view_.markers) {
      notes += fmt::format("{}{} {}\n", marker.tick ? '^' : ' ', marker.number, marker_text(marker));
    }
    if (view_.findings_elsewhere > 0) notes += elsewhere_text(view_) + "\n";
    if (!notes.empty()) text_ += "\n" + notes;
  }

  const View& view_;
  const Design& design_;
  std::size_t name_width_ = 0;
  std::size_t volts_width_ = 0;
  std::size_t columns_ = 0;
  Axis axis_;
  std::vector<SamplePoint> samples_;
  std::string text_;
};

}  // namespace

std::string text_picture(const View& view, int width) { return TextChart(view, width).text(); }

}  // namespace phic::pictures::draw
