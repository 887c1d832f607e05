#pragma once

#include <cstdint>
#include <vector>

namespace phic::simulate {

// Eight-bit pixels, row by row from the top: grey, or red, green and blue.
struct Raster {
  std::int64_t width = 0;
  std::int64_t height = 0;
  int channels = 1;
  std::vector<std::uint8_t> bytes;

  static Raster black(std::int64_t width, std::int64_t height, int channels) {
    return {width, height, channels,
            std::vector<std::uint8_t>(static_cast<std::size_t>(width * height * channels))};
  }

  std::uint8_t& at(std::int64_t x, std::int64_t y, int channel = 0) { return bytes[index(x, y, channel)]; }
  std::uint8_t at(std::int64_t x, std::int64_t y, int channel = 0) const {
    return bytes[index(x, y, channel)];
  }
  bool operator==(const Raster&) const = default;

 private:
  std::size_t index(std::int64_t x, std::int64_t y, int channel) const {
    return static_cast<std::size_t>((y * width + x) * channels + channel);
  }
};

}  // namespace phic::simulate
