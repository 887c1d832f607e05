#include "backends/pictures/image/png.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>
#include <png.h>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::pictures::image {
namespace {

struct PngImage : png_image {
  PngImage() : png_image{} { version = PNG_IMAGE_VERSION; }
  PngImage(const PngImage&) = delete;
  PngImage& operator=(const PngImage&) = delete;
  ~PngImage() { png_image_free(this); }
};

std::uint8_t block_mean(const simulate::Raster& raster, std::int64_t left, std::int64_t top,
                        std::int64_t size, int channel) {
  std::int64_t sum = 0;
  std::int64_t count = 0;
  for (std::int64_t y = top; y < std::min(top + size, raster.height); ++y) {
    for (std::int64_t x = left; x < std::min(left + size, raster.width); ++x, ++count)
      sum += raster.at(x, y, channel);
  }
  return static_cast<std::uint8_t>(sum / std::max<std::int64_t>(count, 1));
}

}  // namespace

simulate::Raster shrunk(const simulate::Raster& raster, std::int64_t factor) {
  simulate::Raster small = simulate::Raster::black((raster.width + factor - 1) / factor,
                                                   (raster.height + factor - 1) / factor, raster.channels);
  for (std::int64_t y = 0; y < small.height; ++y) {
    for (std::int64_t x = 0; x < small.width; ++x) {
      for (int channel = 0; channel < small.channels; ++channel) {
        small.at(x, y, channel) = block_mean(raster, x * factor, y * factor, factor, channel);
      }
    }
  }
  return small;
}

std::string encode_png(const simulate::Raster& raster) {
  PngImage image;
  image.width = static_cast<png_uint_32>(raster.width);
  image.height = static_cast<png_uint_32>(raster.height);
  image.format = raster.channels == 1 ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&image, bytes.data(), &size, 0, raster.bytes.data(), 0, nullptr) == 0) {
    throw std::runtime_error(fmt::format("cannot make a PNG: {}", image.message));
  }
  bytes.resize(size);
  return bytes;
}

simulate::Raster read_png(const std::string& path) {
  PngImage image;
  const auto failure = [&](std::string_view cause) {
    return UsageError(fmt::format("cannot read {} as a PNG: {}", path, cause));
  };
  if (png_image_begin_read_from_file(&image, path.c_str()) == 0) throw failure(image.message);
  if (std::uint64_t{image.width} * image.height > std::uint64_t{limits::raster_pixels}) {
    throw failure(
        fmt::format("{} x {} is more than {} pixels", image.width, image.height, limits::raster_pixels));
  }
  image.format = PNG_FORMAT_RGB;
  image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;  // or else libpng takes 16 bits as linear, and brightens them
  simulate::Raster raster = simulate::Raster::black(image.width, image.height, 3);
  if (png_image_finish_read(&image, nullptr, raster.bytes.data(), 0, nullptr) == 0)
    throw failure(image.message);
  return raster;
}

}  // namespace phic::pictures::image
