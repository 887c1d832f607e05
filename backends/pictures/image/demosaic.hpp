#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compiler/simulate/raster.hpp"

namespace phic::pictures::image {

// Colour from the samples of a mosaic whose pixel (left, 0) is the raster's first. Each pixel keeps its own
// sample, and takes the other colours from the mean of its neighbours.
simulate::Raster demosaiced(const simulate::Raster& samples, const std::vector<std::string>& mosaic,
                            std::int64_t left);

}  // namespace phic::pictures::image
