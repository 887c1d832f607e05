#pragma once

#include "backends/pictures/draw/subject.hpp"

// Time across a picture: one scale throughout, with the middles of long repeats and holds folded away.
namespace phic::pictures::draw {

// The room that a format has, in its own unit: a pixel or a column.
struct Canvas {
  enum class Grid {
    none,
    columns,  // a tick is a whole number of columns, or a column a whole number of ticks
    slots,    // the same, but every edge should start a column, and none is spent needlessly
  };

  double width = 0;
  double fold_width = 0;
  double legible = 1;  // the width that the time between two changes should have
  Grid grid = Grid::none;
  Ticks context = 1;  // the least to show on each side of a fold
};

struct Piece {
  Ticks from = 0;
  Ticks to = 0;
  Ticks period = 0;  // of a fold: how long each pass in it lasts, which for a hold is all of it
  double x = 0;
  double width = 0;

  bool is_fold() const { return period != 0; }
};

struct Axis {
  std::vector<Piece> pieces;  // they cover the window, in order
  double step = 1;            // ticks in one unit of width, outside folds
  Ticks grain = 1;            // every change is a multiple of this from the start

  double width() const { return pieces.back().x + pieces.back().width; }
  // Ticks outside the window are at its ends.
  double x(Ticks tick) const;
  // The first tick that is `offset` or more into a shown piece.
  Ticks tick_at(const Piece& piece, double offset) const;
  bool shows(Ticks from, Ticks to) const;
};

// Folds no more than it takes to make the quickest changes legible, and never folds a marker away.
Axis lay_out(const Subject& subject, const Canvas& canvas);

// Rounded up, and small enough to add to another such.
Ticks whole_ticks(double ticks);

}  // namespace phic::pictures::draw
