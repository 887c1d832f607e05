#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <vector>

#include "compiler/design/design.hpp"

namespace phic::inputs {

// Both ends count.
struct InputRange {
  std::int64_t least = 0;
  std::int64_t most = 0;

  bool is_empty() const { return least > most; }
  bool contains(std::int64_t value) const { return value >= least && value <= most; }
  InputRange within(InputRange other) const {
    return {std::max(least, other.least), std::min(most, other.most)};
  }
  auto operator<=>(const InputRange&) const = default;
};

// A range for each input, and a value for each.
using InputBox = std::vector<InputRange>;
using Point = std::vector<std::int64_t>;

inline InputBox declared_ranges(const Design& design) {
  InputBox box;
  for (const Input& input : design.inputs) box.push_back({input.least, input.most});
  return box;
}

}  // namespace phic::inputs
