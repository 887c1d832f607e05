#pragma once

#include "backends/pictures/draw/axis.hpp"

namespace phic::pictures::draw {

struct RulerMark {
  double x = 0;
  std::string label;    // "40 px", "210 H", "+40 px"
  std::string seconds;  // the same time; empty if the label is in seconds already
};

// Times in the design's own units, or in seconds if it has none.
class Ruler {
 public:
  Ruler(const View& view, const Axis& axis, double letter_width);

  // In order, and far enough apart for labels that start at their marks.
  std::vector<RulerMark> marks() const;
  // A bare number in the ruler's finer unit, to write beside an edge. Empty if it would be rounded.
  std::string edge_label(Ticks tick) const;

 private:
  struct Unit {
    std::string name;
    long double ticks = 0;
  };

  std::vector<long double> round_times(const Segment& segment) const;
  long double coarse_count(long double tick) const;
  std::string label(long double tick, bool in_full) const;
  std::string seconds(long double tick) const;

  const Design& design_;
  const Axis& axis_;
  double letter_width_;
  Unit fine_;    // nameless for seconds
  Unit coarse_;  // of no ticks if there is none; the fine count starts again in each
  long double pitch_ = 1;
};

// "780 px": in the largest of the design's units that goes into it, or else in seconds.
std::string duration_text(const Design& design, Ticks ticks);
// What a break leaves out: "665 px", "12 × 500 ns", "2 s".
std::string break_text(const Design& design, const Segment& axis_break);
// The same for every break, with commas between them.
std::string breaks_text(const Design& design, const Axis& axis);

// "-7.5 V", with the bias; for a signal, "low" or "high".
std::string level_text(const Pin& pin, Level level);

}  // namespace phic::pictures::draw
