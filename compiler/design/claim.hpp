#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "dsl/diagnostic.hpp"
#include "dsl/source.hpp"
#include "sensors/sensor.hpp"

namespace phic {
inline namespace design {

// What a mode says that it delivers: `picture none;` or `picture { ... }`. By default, every pixel once.
struct Claim {
  // Both ends count, from 0.
  struct Window {
    std::int64_t first = 0;
    std::int64_t last = 0;
  };

  // A figure below gains `weight` for each step of an input from its default.
  struct Term {
    enum class Figure { first_row, last_row, first_column, last_column, bin_rows, bin_columns, row_step };

    Figure figure = Figure::first_row;
    std::size_t input = 0;  // index into Design::inputs
    std::int64_t initial = 0;
    std::int64_t weight = 1;
  };

  bool picture = true;
  std::optional<Window> rows;
  std::optional<Window> columns;
  std::int64_t bin_rows = 1;
  std::int64_t bin_columns = 1;
  std::int64_t row_step = 1;  // from the first row of one line to that of the next, if more than `bin_rows`
  std::int64_t fields = 1;    // readouts in one frame
  bool sweep = false;         // charge outside the window is thrown away on purpose
  bool drift_scan = false;    // the rows come out one by one for ever, while the light falls
  std::vector<Term> terms;    // the figures above are those at the inputs' defaults
  Span span;

  // With the figures of these values, one for each of Design::inputs, and no terms.
  Claim at(const std::vector<std::int64_t>& inputs) const;

  // The windows, or else the whole picture.
  Window rows_of(const Structure& structure) const;
  Window columns_of(const Structure& structure) const;
  bool has_row(const Structure& structure, std::int64_t row) const;
};

// `picture { ... }` for its rows, bins and sweep. Empty if it has none of those.
std::string picture_statement(const Claim& claim);

// An error, if the sensor does not have the pixels that are claimed.
std::optional<Diagnostic> claim_fault(const Claim& claim, const Sensor& sensor);

}  // namespace design
}  // namespace phic
