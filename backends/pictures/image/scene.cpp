#include "backends/pictures/image/scene.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>

namespace phic::pictures::image {
namespace {

using SceneColour = std::array<std::uint8_t, 3>;

SceneColour scene_grey(std::int64_t level) {
  const auto byte = static_cast<std::uint8_t>(level);
  return {byte, byte, byte};
}

// Whole numbers only, so that every machine draws the same bytes.
struct TestCard {
  std::int64_t width;
  std::int64_t height;
  std::int64_t square = std::max<std::int64_t>(std::min(width, height) / 12, 2);
  std::int64_t line_width = std::max<std::int64_t>(square / 20, 1);
  std::int64_t radius = 5 * square;

  // From here on, x and y count from the centre.
  std::optional<SceneColour> lettering(std::int64_t x, std::int64_t y) const {
    static constexpr std::array<std::string_view, 5> letters{
        "### # # ### ###", "# # # #  #  #  ", "### ###  #  #  ", "#   # #  #  #  ", "#   # # ### ###"};
    const std::int64_t dot = std::max<std::int64_t>(square / 3, 1);
    const std::int64_t left = x + 15 * dot / 2;
    const std::int64_t top = y + 5 * dot / 2;
    if (left < 0 || top < 0 || left >= 15 * dot || top >= 5 * dot) return std::nullopt;
    if (letters[static_cast<std::size_t>(top / dot)][static_cast<std::size_t>(left / dot)] == ' ')
      return std::nullopt;
    return scene_grey(235);
  }

  SceneColour disc(std::int64_t x, std::int64_t y) const {
    static constexpr std::array<SceneColour, 8> bars{{{200, 200, 200},
                                                      {200, 200, 30},
                                                      {30, 200, 200},
                                                      {30, 200, 30},
                                                      {200, 30, 200},
                                                      {200, 30, 30},
                                                      {30, 30, 200},
                                                      {30, 30, 30}}};
    const std::int64_t across = x + radius;
    if (2 * y < -3 * square) return bars[static_cast<std::size_t>(across * 8 / (2 * radius + 1))];
    if (2 * y < 3 * square) return lettering(x, y).value_or(scene_grey(24));
    if (y < 3 * square) return scene_grey(16 + across * 224 / (2 * radius));
    const std::int64_t stripe = line_width * (1 + across * 5 / (2 * radius + 1));
    return scene_grey(across / stripe % 2 == 0 ? 210 : 40);
  }

  SceneColour background(std::int64_t x, std::int64_t y) const {
    const auto on_grid = [&](std::int64_t offset) {
      return (offset % square + square) % square < line_width;
    };
    if (std::abs(std::abs(x) * height - std::abs(y) * width) < line_width * width) return scene_grey(230);
    if (on_grid(x) || on_grid(y)) return scene_grey(170);
    return scene_grey(80 + y * 60 / height);
  }

  SceneColour colour(std::int64_t column, std::int64_t row) const {
    const std::int64_t to_edge = std::min({column, row, width - 1 - column, height - 1 - row});
    if (to_edge < square / 5) return scene_grey((column / square + row / square) % 2 == 0 ? 220 : 30);
    const std::int64_t x = column - width / 2;
    const std::int64_t y = row - height / 2;
    const std::int64_t distance = x * x + y * y;
    if (distance < radius * radius) return disc(x, y);
    if (distance < (radius + 2 * line_width) * (radius + 2 * line_width)) return scene_grey(240);
    return background(x, y);
  }
};

// The weights of Rec. 601. They add up to 256, so a grey keeps its value.
std::uint8_t scene_brightness(const simulate::Raster& scene, std::int64_t x, std::int64_t y) {
  return static_cast<std::uint8_t>(
      (77 * scene.at(x, y, 0) + 150 * scene.at(x, y, 1) + 29 * scene.at(x, y, 2)) / 256);
}

}  // namespace

simulate::Raster test_scene(std::int64_t width, std::int64_t height) {
  // A linear sensor looks along the grey ramp of a square card.
  const TestCard card{width, height == 1 ? width : height};
  const std::int64_t top = height == 1 ? std::min(width / 2 + 2 * card.square, width - 1) : 0;
  simulate::Raster scene = simulate::Raster::black(width, height, 3);
  for (std::int64_t y = 0; y < height; ++y) {
    for (std::int64_t x = 0; x < width; ++x) std::ranges::copy(card.colour(x, top + y), &scene.at(x, y));
  }
  return scene;
}

int filter_channel(const std::vector<std::string>& mosaic, std::int64_t column, std::int64_t row) {
  const std::string& filters = mosaic[static_cast<std::size_t>(row) % mosaic.size()];
  const char filter = filters[static_cast<std::size_t>(column) % filters.size()];
  if (filter == 'R') return 0;
  return filter == 'G' ? 1 : 2;
}

simulate::Raster exposed(const simulate::Raster& scene, const Structure& structure) {
  simulate::Raster charge = simulate::Raster::black(structure.width(), structure.rows.picture, 1);
  for (std::int64_t row = 0; row < charge.height; ++row) {
    const std::int64_t y = charge.height == 1 ? scene.height / 2 : row * scene.height / charge.height;
    for (std::int64_t column = 0; column < charge.width; ++column) {
      const std::int64_t x = column * scene.width / charge.width;
      charge.at(column, row) = structure.mosaic.empty()
                                   ? scene_brightness(scene, x, y)
                                   : scene.at(x, y, filter_channel(structure.mosaic, column, row));
    }
  }
  return charge;
}

}  // namespace phic::pictures::image
