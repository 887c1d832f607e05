#pragma once

#include <cstdint>
#include <vector>

#include "compiler/simulate/packet.hpp"

namespace phic::simulate {

// What a frame grabber records at a register's outputs after a row has dropped in: an entry for each pixel
// clock, up to the last column of the picture or the next row.
struct GrabbedLine {
  Packet::Origin origin;
  std::int64_t rows = 0;
  std::int64_t start = 0;      // the pixel clocks counted before it
  std::int64_t lead = 0;       // its entries before the first column of the picture
  bool disturbed = false;      // the register moved while the row dropped in
  std::vector<float> video;    // for each entry, that of each output
  std::vector<bool> ends_sum;  // for each entry: a reset came next

  // How many of the picture's columns came out of each output.
  std::int64_t columns() const { return std::ssize(ends_sum) - lead; }
};

}  // namespace phic::simulate
