#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace phic::charge {

// What a mode was found to do, with its inputs at their defaults and each `repeat until` played once.
struct Delivery {
  std::string mode;

  std::int64_t rows = 0;  // of the picture, that arrive whole; with none, nothing below is set
  std::int64_t first_row = 0;
  std::int64_t last_row = 0;
  std::int64_t columns = 0;
  std::int64_t bin_rows = 1;
  std::int64_t bin_columns = 1;
  std::int64_t fields = 1;  // readouts that make one frame
  std::int64_t lines = 0;   // with picture in them, of the longest field, on one output
  std::vector<std::string> outputs;

  // Seconds of light in the first readout, and in each of the first few if they differ.
  std::optional<double> exposure;
  std::vector<double> field_exposures;
  // The shortest and the longest at the ends of the inputs' ranges, if the inputs change it.
  std::optional<double> least_exposure;
  std::optional<double> most_exposure;
  std::optional<double> line_rate;   // Hz, while the picture comes out
  std::optional<double> frame_rate;  // Hz
};

// "13.5 ms", or "13.5 ms and 160 ms" for two fields. The delivery must have an exposure.
std::string describe_exposure(const Delivery& delivery);

// "659 x 494 pixels, exposure 13.5 ms, 31469 lines/s, 59.94 frames/s"
std::string describe(const Delivery& delivery);

}  // namespace phic::charge
