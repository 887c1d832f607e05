#pragma once

#include <cstdint>

// What the command line accepts and does, at most.
namespace phic::limits {

inline constexpr double wait_ticks = 4e18;                  // of --wait; fits 63 bits
inline constexpr int symbolic_links = 40;                   // as Linux; ends a circle of links
inline constexpr std::int64_t line_clocks = 1'000'000'000;  // a product with the rows fits 63 bits
inline constexpr double unforced_vcd_bytes = 8e9;  // a larger file is likely a mistake, and may fill the disk
inline constexpr int picture_columns = 2'000;      // of --width; the work grows with it
inline constexpr int picture_pixels = 10'000;      // the same, for SVG

}  // namespace phic::limits
