#include "compiler/charge/wells.hpp"

#include <bit>

#include "sensors/limits.hpp"

namespace phic::charge {

static_assert(limits::cell_electrodes <= window_margin);

std::uint64_t wells_of(const std::vector<PinMask>& cell, PinMask high) {
  std::uint64_t wells = 0;
  for (std::size_t electrode = 0; electrode < cell.size(); ++electrode) {
    if ((high & cell[electrode]) != 0) wells |= std::uint64_t{1} << electrode;
  }
  for (std::size_t filled = cell.size(); filled < 64; filled *= 2) wells |= wells << filled;
  return wells;
}

Settled settle_packet(std::uint64_t window, std::int64_t width) {
  const std::uint64_t packet = ((std::uint64_t{1} << width) - 1) << window_margin;
  std::uint64_t reached = window & packet;
  if (reached == 0) reached = window & (packet << 1 | packet >> 1);
  if (reached == 0) return {.fault = FaultKind::no_well};

  const int inside = std::countr_zero(reached);
  const int first = inside + 1 - std::countl_one(window << (63 - inside));
  const int end = inside + std::countr_one(window >> inside);
  if (first == 0 || end >= 3 * window_margin) return {.fault = FaultKind::flooded};
  Settled settled{first - window_margin, end - first};
  if (reached >> end != 0) settled.fault = FaultKind::split;
  return settled;
}

}  // namespace phic::charge
