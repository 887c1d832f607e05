#pragma once

#include <cstddef>
#include <cstdint>

// What keeps the time, memory and stack of reading any part file bounded.
namespace phic::limits {

// The YAML text.
// Many times the largest shipped file.
inline constexpr std::size_t yaml_file_bytes = std::size_t{256} * 1024;
inline constexpr std::size_t yaml_nesting = 16;            // stack
inline constexpr std::size_t yaml_label_characters = 200;  // a label is quoted in findings
inline constexpr std::size_t yaml_quoted_bytes = 60;       // a longer value would bury the message
inline constexpr std::size_t yaml_listed_choices = 32;     // nobody reads a longer list
inline constexpr std::size_t part_list_items = 128;        // lists of pins are compared pair by pair
inline constexpr std::size_t voltage_sum_bytes = 200;      // bounds the depth of parentheses

// The part.
inline constexpr std::size_t option_combinations = 32;  // `phic sensors` loads the file once for each
// Pixels one way; the charge check keeps state for each row.
inline constexpr std::int64_t sensor_extent = 20'000;
inline constexpr std::size_t cell_electrodes = 16;      // the charge check visits each at every edge
inline constexpr std::size_t vertical_sections = 8;     // each has its own packets to follow
inline constexpr std::size_t horizontal_registers = 4;  // each is simulated in full
inline constexpr std::size_t mosaic_period = 8;         // pixels; demosaicing searches this far
inline constexpr std::size_t driver_levels = 4;         // as many as a pin of a design can have
inline constexpr std::size_t driver_columns = 8;        // the test load is solved for in each
inline constexpr std::size_t driver_outputs = 128;      // outputs are compared pair by pair

}  // namespace phic::limits
