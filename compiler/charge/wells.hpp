#pragma once

#include <optional>
#include <vector>

#include "compiler/charge/fault.hpp"

// Where a packet flows in a register of three phases or more.
namespace phic::charge {

// Bit n is set if electrode n of a row of such cells is high.
std::uint64_t wells_of(const std::vector<PinMask>& cell, PinMask high);

// A window shows the electrodes around a packet, whose first one is this bit.
inline constexpr int window_margin = 16;

struct Settled {
  int moved = 0;  // from the packet's first electrode to that of its new well
  int width = 0;
  std::optional<FaultKind> fault;  // if `split`, the figures are those of the first of the two wells
};

// A packet flows into the well that it lies in or, failing that, beside.
Settled settle_packet(std::uint64_t window, std::int64_t width);

}  // namespace phic::charge
