#pragma once

#include <cstdint>
#include <optional>

#include "dsl/source.hpp"

namespace phic {
inline namespace design {

// What a mode says that it delivers: `picture none;` or `picture { ... }`. By default, every pixel once.
struct Claim {
  // Both ends count, from 0, in the order of readout.
  struct Window {
    std::int64_t first = 0;
    std::int64_t last = 0;
  };

  bool picture = true;
  std::optional<Window> rows;
  std::optional<Window> columns;
  std::int64_t bin_rows = 1;
  std::int64_t bin_columns = 1;
  std::int64_t fields = 1;  // readouts in one frame
  bool sweep = false;       // charge outside the window is thrown away on purpose
  Span span;
};

}  // namespace design
}  // namespace phic
