#pragma once

#include "backends/pictures/draw/view.hpp"

// The time axis of a picture. It has one scale throughout. Axis breaks leave out the middles of long repeats
// and holds, so that the rest can be drawn larger. With a pixel of 1 us, `repeat 500 { pixel; } hold 2 ms;`
// becomes five segments:
//
//   shown         break     shown                            break      shown
//   first pixel   498 us    last pixel, start of the hold    1.997 ms   end of the hold
//
// lay_out() tries ever shorter limits. For each, it puts a break into every repeat and hold that is longer,
// and it keeps the axis with the best score: legible, with few breaks.
namespace phic::pictures::draw {

// The room that a format has, in its own unit: a pixel or a column.
struct Canvas {
  enum class Grid {
    none,
    columns,  // a tick is a whole number of columns, or a column a whole number of ticks
    slots,    // the same, but every edge should start a column, and none is spent needlessly
  };

  double width = 0;
  double break_width = 0;
  double legible = 1;  // the width that the time between two changes should have
  Grid grid = Grid::none;
  Ticks context = 1;  // the least to show on each side of a break
};

struct Segment {
  Ticks from = 0;
  Ticks to = 0;
  Ticks period = 0;  // of a break: how long each pass in it lasts, which for a hold is all of it
  double x = 0;
  double width = 0;

  bool is_break() const { return period != 0; }
};

struct Axis {
  std::vector<Segment> segments;  // they cover the window, in order
  double step = 1;                // ticks in one unit of width, outside breaks
  Ticks granularity = 1;          // every change is a multiple of this from the start

  double width() const { return segments.back().x + segments.back().width; }
  // Ticks outside the window are at its ends.
  double x(Ticks tick) const;
  // The first tick that is `offset` or more into a shown segment.
  Ticks tick_at(const Segment& segment, double offset) const;
  bool shows(Ticks from, Ticks to) const;
};

// Has no more breaks than it takes to make the quickest changes legible. No break hides a marker.
Axis lay_out(const View& view, const Canvas& canvas);

// Rounded up, and small enough to add to another such.
Ticks whole_ticks(double ticks);

}  // namespace phic::pictures::draw
