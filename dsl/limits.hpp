#pragma once

#include <cstddef>
#include <cstdint>

// What keeps the time, memory and stack of any input bounded. docs/language.md lists the first group.
namespace phic::limits {

inline constexpr std::size_t text_bytes = std::size_t{2} << 20U;  // a file, or a design with its includes
inline constexpr std::size_t word_bytes = 200;                    // a name or a number
inline constexpr std::size_t errors = 50;
inline constexpr int nesting = 100;     // brackets, braces and signs
inline constexpr int operators = 250;   // applied one to the result of another
inline constexpr int call_depth = 400;  // calls, and the braces around them
inline constexpr std::size_t included_files = 1000;
inline constexpr std::size_t include_depth = 100;
inline constexpr std::size_t expansion_steps = 400'000;  // operators, statements and steps of merging
inline constexpr std::size_t steps_per_byte = 1;         // of the source, on top of those
inline constexpr std::size_t parameters = 64;
inline constexpr std::size_t tolerances = 64;  // in one value
inline constexpr std::size_t inputs = 64;      // and as many triggers and drivers
inline constexpr std::int64_t input_value = 0xFFFF'FFFF;
inline constexpr int unit_power = 100;

// Reading text.
inline constexpr std::size_t suggested_name_bytes = 64;  // comparing two names takes quadratic time
inline constexpr std::size_t quoted_token_bytes = 40;    // a longer token would bury the message
inline constexpr long decimal_exponent = 1000;  // beyond any number that fits, and quick to raise ten to

// Importing an LSST sequencer file. The limits of the board itself are in importers/lsst/hardware.cpp.
inline constexpr std::size_t lsst_syntax_errors = 20;  // later ones mostly follow from the first
inline constexpr int lsst_operands = 50;               // in one expression; bounds the depth of its tree
inline constexpr int lsst_included_files = 100;        // repeated includes can grow exponentially
inline constexpr int lsst_constant_depth = 50;         // stack; also ends a circular definition
inline constexpr std::size_t lsst_call_depth = 50;     // stack
inline constexpr std::size_t lsst_block_depth = 32;    // stack
inline constexpr int lsst_while_passes = 1000;         // ends a WHILE that never would
inline constexpr int lsst_unrolled_steps = 100'000;    // nested WHILEs multiply
inline constexpr std::int64_t lsst_slice_ticks = std::int64_t{1} << 48;  // a sum of slices cannot overflow
inline constexpr double lsst_main_ticks = 1e17;  // the checks play several cycles within 63 bits

}  // namespace phic::limits
