#pragma once

#include "backends/pictures/draw/axis.hpp"

namespace phic::pictures::draw {

// A named block or a repeat, as the source has it: "673 × pixel".
struct Bracket {
  std::string label;
  double left = 0;
  double right = 0;
  bool starts = true;  // false if the window cuts that end off
  bool ends = true;
};

// A few rows, outermost first, of those that have room for their labels at `letter_width` to a letter.
std::vector<std::vector<Bracket>> bracket_rows(const View& view, const Axis& axis, double letter_width);

}  // namespace phic::pictures::draw
