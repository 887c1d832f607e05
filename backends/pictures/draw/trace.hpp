#pragma once

#include "backends/pictures/draw/activity.hpp"
#include "compiler/load/pin_model.hpp"

namespace phic::pictures::draw {

// One pin across a picture, in the axis's units, and in heights from 0 at its lowest level to 1 at its
// highest.
struct PinTrace {
  struct Point {
    double x = 0;
    double height = 0;
  };

  // Stands for edges that are too close to draw.
  struct Band {
    double left = 0;
    double right = 0;
    Swing swing;
  };

  std::vector<double> heights;  // of each level, in proportion to its volts
  std::vector<std::vector<Point>> lines;
  std::vector<Band> bands;
  std::vector<Ticks> edges;     // those outside bands
  bool without_slopes = false;  // so many edges bear on a line that it is drawn without slopes
};

PinTrace trace_of(const View& view, const Axis& axis, const load::PinModel& model, PinId pin);

}  // namespace phic::pictures::draw
