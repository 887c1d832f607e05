#pragma once

#include "compiler/simulate/raster.hpp"
#include "sensors/structure.hpp"

namespace phic::pictures::image {

// A test card in colour. Its grid, diagonals and circle show shear, smear and lost rows.
simulate::Raster test_scene(std::int64_t width, std::int64_t height);

// Which channel the filter over a pixel passes.
int filter_channel(const std::vector<std::string>& mosaic, std::int64_t column, std::int64_t row);

// The charge that each pixel of the picture gathers: the scene's brightness, or the colour of the pixel's
// filter. A scene of another size is stretched to fit, and a linear sensor sees its middle row.
simulate::Raster exposed(const simulate::Raster& scene, const Structure& structure);

}  // namespace phic::pictures::image
