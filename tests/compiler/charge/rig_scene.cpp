#include "tests/compiler/charge/rig_scene.hpp"

#include <algorithm>
#include <random>

#include "backends/pictures/image/image.hpp"

namespace phic::test {
namespace {

// Is line `y` of the image the mean of the scene's rows from `row` on? Rows outside it are black.
bool shows_rows(const simulate::Raster& image, std::int64_t y, const simulate::Raster& scene,
                std::int64_t row, std::int64_t left, const Claim& claim) {
  for (std::int64_t x = 0; x < image.width; ++x) {
    std::int64_t sum = 0;
    for (std::int64_t each = std::max<std::int64_t>(row, 0);
         each < std::min(row + claim.bin_rows, scene.height); ++each) {
      for (std::int64_t column = left + x * claim.bin_columns; column < left + (x + 1) * claim.bin_columns;
           ++column) {
        sum += column < 0 ? 0 : scene.at(column, each);
      }
    }
    if (sum != image.at(x, y) * claim.bin_rows * claim.bin_columns) return false;
  }
  return true;
}

// Binned rows or columns may be paired either way.
bool shows_scene(const simulate::Raster& image, const simulate::Raster& scene, const Claim& claim) {
  const Claim::Window rows = claim.rows.value_or(Claim::Window{0, scene.height - 1});
  const std::int64_t left = claim.columns ? claim.columns->first : 0;
  const std::int64_t step = std::max(claim.bin_rows, claim.row_step);
  const auto shows_from = [&](std::int64_t first_row, std::int64_t first_column) {
    for (std::int64_t y = 0, row = first_row; row <= rows.last; ++y, row += step) {
      if (y >= image.height || !shows_rows(image, y, scene, row, first_column, claim)) return false;
    }
    return true;
  };
  return shows_from(rows.first, left) ||
         shows_from(rows.first + 1 - claim.bin_rows, left + 1 - claim.bin_columns);
}

bool gives_scene_back_at(const Design& design, const Binding& binding) {
  const simulate::Raster scene = rig_scene(design);
  const Mode& mode = design.modes.front();
  const Claim claim = mode.claim.at(binding.inputs);
  const auto shows_field = [&](std::optional<std::int64_t> field) {
    return shows_scene(
        pictures::image::simulate_image(design, mode, binding, {.scene = scene, .field = field}), scene,
        claim);
  };
  if (claim.fields == 1) return shows_field(std::nullopt);
  try {
    return shows_field(1) && shows_field(2);
  } catch (const UsageError&) {
    return false;  // a field is missing
  }
}

}  // namespace

simulate::Raster rig_scene(const Design& design) {
  std::mt19937_64 random(1);
  const bool is_linear =
      design.sensor && design.sensor->structure && design.sensor->structure->sections.empty();
  simulate::Raster scene = simulate::Raster::black(8, is_linear ? 1 : 12, 3);
  for (std::size_t at = 0; at < scene.bytes.size(); at += 3) {
    std::fill_n(&scene.bytes[at], 3, static_cast<std::uint8_t>(16 + 4 * (random() % 25)));
  }
  return scene;
}

bool gives_scene_back(const Design& design) {
  Binding binding = design.default_binding();
  if (design.inputs.empty()) return gives_scene_back_at(design, binding);
  for (binding.inputs[0] = design.inputs[0].least; binding.inputs[0] <= design.inputs[0].most;
       ++binding.inputs[0]) {
    if (!gives_scene_back_at(design, binding)) return false;
  }
  return true;
}

}  // namespace phic::test
