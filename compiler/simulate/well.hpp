#pragma once

#include <cstdint>

namespace phic::simulate {

// Neighbouring electrodes, [first, end).
struct Well {
  std::int64_t first = 0;
  std::int64_t end = 0;

  bool overlaps(Well other) const { return first < other.end && other.first < end; }
  bool operator==(const Well&) const = default;
};

}  // namespace phic::simulate
