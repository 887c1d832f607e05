#include "backends/pictures/image/demosaic.hpp"

#include <algorithm>
#include <array>

#include "backends/pictures/image/scene.hpp"

namespace phic::pictures::image {
namespace {

void mix_neighbours(const simulate::Raster& samples, const simulate::Raster& filters, std::int64_t x,
                    std::int64_t y, simulate::Raster& colour) {
  std::array<int, 3> sums{};
  std::array<int, 3> counts{};
  for (std::int64_t row = std::max<std::int64_t>(y - 1, 0); row < std::min(y + 2, samples.height); ++row) {
    for (std::int64_t column = std::max<std::int64_t>(x - 1, 0); column < std::min(x + 2, samples.width);
         ++column) {
      const std::size_t channel = filters.at(column, row);
      sums[channel] += samples.at(column, row);
      ++counts[channel];
    }
  }
  for (std::size_t channel = 0; channel < 3; ++channel) {
    colour.at(x, y, static_cast<int>(channel)) =
        static_cast<std::uint8_t>(sums[channel] / std::max(counts[channel], 1));
  }
  colour.at(x, y, filters.at(x, y)) = samples.at(x, y);
}

}  // namespace

simulate::Raster demosaiced(const simulate::Raster& samples, const std::vector<std::string>& mosaic,
                            std::int64_t left) {
  simulate::Raster filters = simulate::Raster::black(samples.width, samples.height, 1);
  for (std::int64_t y = 0; y < samples.height; ++y) {
    for (std::int64_t x = 0; x < samples.width; ++x) {
      filters.at(x, y) = static_cast<std::uint8_t>(filter_channel(mosaic, left + x, y));
    }
  }
  simulate::Raster colour = simulate::Raster::black(samples.width, samples.height, 3);
  for (std::int64_t y = 0; y < samples.height; ++y) {
    for (std::int64_t x = 0; x < samples.width; ++x) mix_neighbours(samples, filters, x, y, colour);
  }
  return colour;
}

}  // namespace phic::pictures::image
