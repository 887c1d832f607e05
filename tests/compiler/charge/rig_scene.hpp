#pragma once

#include "compiler/design/design.hpp"
#include "compiler/simulate/raster.hpp"

// The pixel model's verdict on a rig's design.
namespace phic::test {

// Dim enough that no sum is clipped, and in multiples of four, so that the mean of a bin is whole.
simulate::Raster rig_scene(const Design& design);

// Whether the first mode's image is what it claims of that scene, for every value of the first input.
bool gives_scene_back(const Design& design);

}  // namespace phic::test
