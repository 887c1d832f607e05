#pragma once

#include <vector>

#include "compiler/inputs/input_box.hpp"

namespace phic::test {

inline std::vector<inputs::Point> every_point(const inputs::InputBox& box) {
  std::vector<inputs::Point> points(1);
  for (const inputs::InputRange& range : box) {
    std::vector<inputs::Point> longer;
    for (const inputs::Point& point : points) {
      for (std::int64_t value = range.least; value <= range.most; ++value)
        longer.emplace_back(point).push_back(value);
    }
    points = std::move(longer);
  }
  return points;
}

}  // namespace phic::test
