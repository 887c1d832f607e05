#pragma once

#include <string>
#include <vector>

#include "backends/pictures/draw/axis.hpp"
#include "backends/pictures/draw/view.hpp"

// Where the edges that a design declares with `sample` lie in a picture.
namespace phic::pictures::draw {

struct SamplePoint {
  const Sample* sample = nullptr;
  Ticks tick = 0;
};

// Those of the view's pins, but for any in a break, or among edges less than `spacing` ticks apart.
std::vector<SamplePoint> sample_points(const View& view, const Axis& axis, double spacing);

// "video level as SHD rises"
std::string sample_text(const Design& design, const Sample& sample);
// That of each declaration that has a point, joined by commas.
std::string samples_text(const Design& design, const std::vector<SamplePoint>& points);

}  // namespace phic::pictures::draw
