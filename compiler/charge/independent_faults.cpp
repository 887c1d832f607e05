#include "compiler/charge/independent_faults.hpp"

#include <algorithm>

namespace phic::charge {
namespace {

// In the order that charge passes them.
enum class SensorPart { vertical_register, horizontal_register, output, samples, line_sync, frame_sync };

SensorPart part_of(const Fault& fault) {
  if (fault.kind < FaultKind::short_line) return SensorPart::vertical_register;
  if (fault.kind == FaultKind::line_sync) return SensorPart::line_sync;
  if (fault.kind == FaultKind::frame_sync) return SensorPart::frame_sync;
  if (fault.is_of_sampling()) return SensorPart::samples;
  return fault.kind < FaultKind::lost ? SensorPart::horizontal_register : SensorPart::output;
}

// Charge that one `sweep = true` would excuse.
bool is_thrown_away(const Fault& fault) {
  return !fault.ruins_register() && (!fault.claimed || fault.in_flush);
}

// What a fault leaves behind spoils other rows than its own, even in the next readout.
bool spreads_to(const Fault& cause, const Fault& effect) {
  switch (effect.kind) {
    case FaultKind::leftover:
      return cause.kind == FaultKind::overrun || cause.ruins_register();
    case FaultKind::residue:
      return cause.kind == FaultKind::short_line || cause.kind == FaultKind::running;
    case FaultKind::unbinned:
      return cause.kind == FaultKind::unread || cause.kind == FaultKind::drained || cause.ruins_register();
    case FaultKind::merged:
      // Binning that is not claimed is one mistake, though each field bins at another edge.
      return cause.kind == FaultKind::merged && cause.amount == effect.amount && cause.rows > cause.amount;
    default:
      return false;
  }
}

bool explains(const Fault& cause, const Fault& effect, RowScale scale) {
  if (spreads_to(cause, effect)) return true;
  // A pixel that is drained, or is joined by the next, leaves no time for its samples.
  if (part_of(cause) == SensorPart::output && part_of(effect) == SensorPart::samples) return true;
  if (is_thrown_away(effect) && (is_thrown_away(cause) || (cause.kind == effect.kind && !effect.claimed)))
    return true;
  if (cause.kind >= FaultKind::drained || cause.readout != effect.readout) return false;
  if (cause.kind == effect.kind) return true;
  const bool is_on_most_lines = effect.claimed && 2 * effect.rows > scale.readout;
  if (is_on_most_lines && part_of(effect) > part_of(cause) && effect.kind != FaultKind::residue) return false;
  return effect.first_row >= cause.first_row - scale.line && effect.last_row <= cause.last_row + scale.line;
}

}  // namespace

std::vector<Fault> independent_faults(const std::vector<Fault>& ranked, RowScale scale) {
  std::vector<Fault> kept;
  for (auto effect = ranked.begin(); effect != ranked.end(); ++effect) {
    if (std::none_of(ranked.begin(), effect,
                     [&](const Fault& cause) { return explains(cause, *effect, scale); }))
      kept.push_back(*effect);
  }
  return kept;
}

}  // namespace phic::charge
