#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace phic::simulate {

// The charge in one well of every column.
struct Packet {
  // Where it came from: of several, the last row of the latest readout.
  struct Origin {
    std::size_t readout = 0;
    std::int64_t row = 0;  // of the picture; a buffer row lies outside it
    auto operator<=>(const Origin&) const = default;
  };

  std::vector<float> pixels;  // one for each picture column; none if the well is empty
  Origin origin;
  std::int64_t rows = 1;  // how many were added up in it

  bool empty() const { return pixels.empty(); }

  void add(Packet other) {
    if (empty()) {
      *this = std::move(other);
    } else if (!other.empty()) {
      for (std::size_t column = 0; column < pixels.size(); ++column) pixels[column] += other.pixels[column];
      origin = std::max(origin, other.origin);
      // Both halves of a split packet count its rows, so splitting and joining doubles them.
      rows = std::min<std::int64_t>(rows + other.rows, std::numeric_limits<std::int32_t>::max());
    }
  }

  // Takes a share of the charge away.
  Packet split_off(float share) {
    Packet part = *this;
    for (std::size_t column = 0; column < pixels.size(); ++column) {
      part.pixels[column] *= share;
      pixels[column] -= part.pixels[column];
    }
    return part;
  }
};

}  // namespace phic::simulate
