#pragma once

#include "dsl/importers/lsst/program.hpp"

// What the observatory's readout board holds.
namespace phic::lsst {

inline constexpr std::int64_t most_calls = (1 << 22) - 1;
inline constexpr std::int64_t most_jumps = (1 << 16) - 1;

inline std::int64_t largest_count(const Pointer& pointer) {
  return pointer.kind == Pointer::Kind::call_count ? most_calls : most_jumps;
}

// Warns of each thing that the board would not play as it is written.
void check_hardware(const Program& program, Diagnostics& diagnostics);

}  // namespace phic::lsst
