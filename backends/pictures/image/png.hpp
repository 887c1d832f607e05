#pragma once

#include <string>

#include "compiler/simulate/raster.hpp"

namespace phic::pictures::image {

// Each pixel is the mean of `factor` by `factor`.
simulate::Raster shrunk(const simulate::Raster& raster, std::int64_t factor);

std::string encode_png(const simulate::Raster& raster);
// Any PNG file, as three channels over black. Throws a UsageError that names the file and the fault.
simulate::Raster read_png(const std::string& path);

}  // namespace phic::pictures::image
