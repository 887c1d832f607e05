#include "compiler/charge/serial_clock.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "compiler/charge/wells.hpp"

namespace phic::charge {
namespace {

// A cell's well, in phases towards the output.
struct RingWell {
  int rear = 0;
  int width = 0;
  std::optional<FaultKind> fault;  // if the cell has not just one
};

RingWell ring_well(const std::vector<PinMask>& ring, PinMask high) {
  const std::uint64_t wells = wells_of(ring, high);
  const std::uint64_t rears =
      (wells & ~(wells << 1)) >> ring.size() & ((std::uint64_t{1} << ring.size()) - 1);
  if (rears == 0) return {.fault = wells == 0 ? FaultKind::no_well : FaultKind::flooded};
  if (!std::has_single_bit(rears)) return {.fault = FaultKind::split};
  const int rear = std::countr_zero(rears);
  return {rear, std::countr_one(wells >> rear)};
}

}  // namespace

SerialClock::SerialClock(const SensorGraph& graph, std::size_t index)
    : graph_(graph),
      register_(graph.registers[index]),
      ring_(register_.cell),
      samples_video_(graph.samples(Sample::Kind::video)) {
  if (register_.summing_well != 0) std::rotate(ring_.begin(), ring_.end() - 1, ring_.end());
}

SerialState SerialClock::state_at(Levels levels) const {
  const PinMask high = graph_.high(levels);
  SerialState state{.was_reset = (high & register_.reset) != 0, .fate = {.arrives = true, .decided = true}};
  if (ring_.size() == 2) {
    const bool on_other = (high & register_.entry) == 0 && (high & register_.phases) != 0;
    state.on_last = on_other != entry_is_last();
  } else {
    for (const PinMask phase : ring_) state.high |= (high & phase) == phase ? phase : 0;
  }
  return state;
}

// A two-phase register has barriers built in, so its charge waits while both phases are alike.
bool SerialClock::step_two_phases(SerialState& state, PinMask high, Track& track) const {
  if ((high & register_.phases) != register_.cell[state.on_last ? 0 : 1]) return false;
  state.on_last = !state.on_last;
  track.advances = state.on_last == entry_is_last();
  return state.on_last == (register_.summing_well != 0);
}

bool SerialClock::step_phases(SerialState& state, const Instant& instant, Track& track) const {
  const PinMask before = state.high;
  const PinMask high = graph_.high(instant.after);
  for (const PinMask phase : ring_) {
    if ((high & phase) == phase) state.high |= phase;
    if ((high & phase) == 0) state.high &= ~phase;
  }
  if (state.high == before) return false;
  const Moment edge{.pins = state.high ^ before};
  const auto upset = [&](FaultKind kind) {
    track.upset = {.kind = kind, .moment = {edge}};
    return false;
  };
  if ((instant.shallow & register_.phases) != 0) track.shallow = {edge, instant.depth};
  track.advances = (state.high & register_.entry) == 0;
  const RingWell from = ring_well(ring_, before);
  if (const RingWell to = ring_well(ring_, state.high); to.fault) return upset(*to.fault);
  if (from.fault) return false;

  const int phases = static_cast<int>(ring_.size());
  const int shift = (from.rear + window_margin * (phases - 1)) % phases;
  const Settled settled = settle_packet(wells_of(ring_, state.high) >> shift, from.width);
  if (settled.fault) return upset(*settled.fault);
  const int rear = from.rear + settled.moved;
  if (rear < 0 && std::exchange(state.is_behind, true)) return upset(FaultKind::backwards);
  if (rear < phases || std::exchange(state.is_behind, false)) return false;
  track.advances = true;
  return true;
}

void SerialClock::sample(SerialState& state, const Instant& instant, Track& track) const {
  const PixelFate before = state.fate;
  const bool has_reset = register_.reset != 0;
  // Without a reset gate of its own, the output shows a pixel until the next.
  const bool shows_pixel =
      has_reset ? !state.was_reset : register_.valid.pins == 0 || register_.valid.holds(instant.before);
  if (graph_.is_sampled(Sample::Kind::video, instant.before, instant.after) && shows_pixel) {
    (state.fate.arrives ? state.fate.sampled : state.fate.late_sample) = true;
    state.fate.decided = state.fate.arrives;
  }
  if (graph_.is_sampled(Sample::Kind::reset, instant.before, instant.after)) {
    state.reset_sampled =
        !has_reset || (state.was_reset && (graph_.high(instant.before) & register_.reset) == 0);
    // It takes the place of the true one, before the pixel has been measured against that.
    if (has_reset && shows_pixel && !state.fate.sampled) state.fate.reset_sampled = false;
  }
  if (state.fate != before) track.last = state.fate;
}

void SerialClock::arrive(SerialState& state, const Instant& instant) const {
  const bool resetting = (graph_.high(instant.after) & register_.reset) != 0;
  const PinCondition& valid = register_.valid;
  PixelFate& fate = state.fate;
  fate.arrives = true;
  fate.fresh = state.was_reset || register_.reset == 0;
  fate.lost = resetting || (valid.pins != 0 && !valid.holds(instant.before) && !valid.holds(instant.after));
  fate.reset_sampled = std::exchange(state.reset_sampled, false);
  fate.decided = !samples_video_ || resetting;
  state.was_reset = resetting;
  const auto off = std::ranges::find_if(graph_.off_range,
                                        [&](const PinCondition& each) { return each.holds(instant.after); });
  if (off != graph_.off_range.end())
    fate.off_range = static_cast<std::uint16_t>(off - graph_.off_range.begin() + 1);
}

void SerialClock::clock(SerialState& state, const Instant& instant, Track& track) const {
  const PixelFate before = state.fate;
  const PinMask high = graph_.high(instant.after);
  const PinMask falls = graph_.high(instant.before) & ~high;
  const bool draining = graph_.drain.holds(instant.after) && !graph_.sections.empty();
  if ((high & register_.reset) != 0) {
    state.was_reset = true;
    state.reset_sampled = false;
    state.fate.decided = state.fate.arrives;
  }
  // A pulse between a shift and the next pixel lies in the blanking.
  state.was_drained = state.was_drained || (draining && !state.was_shifted);
  if ((falls & register_.summing_well) != 0 && !state.fate.arrives) arrive(state, instant);

  bool leaves = false;
  if (ring_.empty()) {
    leaves =
        (falls & register_.phases) != 0 && (register_.runs.pins == 0 || register_.runs.holds(instant.before));
    track.advances = leaves;
  } else {
    leaves = ring_.size() == 2 ? step_two_phases(state, high, track) : step_phases(state, instant, track);
  }
  state.advanced =
      state.advanced || (track.advances && (is_filling(instant.before) && is_filling(instant.after)));
  if (leaves) {
    track.pixels = 1;
    track.runs.push_back({state.fate, 1});
    state.fate = {.drained = state.was_drained || draining};
    state.was_drained = draining;
    state.was_shifted = false;
    if (register_.summing_well == 0) arrive(state, instant);
  }
  // A pixel waits under the barrier of a two-phase summing well until that rises.
  if (register_.summing_well != 0 && leaves) {
    state.fate.no_well =
        (high & register_.summing_well) == 0 && (ring_.size() > 2 || !track.runs.back().before.arrives);
  }
  if (leaves || state.fate != before) track.last = state.fate;
}

// Whether a gate is open whose charge the register only gets as it closes.
bool SerialClock::is_filling(Levels levels) const {
  if (graph_.sections.empty()) return graph_.reading(levels) != 0;
  return graph_.is_two_phase() && register_.gates.empty() && (graph_.high(levels) & register_.exit) != 0;
}

Switch::Entry SerialClock::enter(SerialState& state, Levels levels) const {
  const PinMask high = graph_.high(levels);
  Switch::Entry entry{.pushes = (high & register_.entry) != register_.entry,
                      .shut = !ring_.empty() && (high & register_.entry) == 0};
  if (!is_filling(levels)) entry.running = std::exchange(state.advanced, false);
  if (ring_.size() == 2) {
    entry.ahead =
        register_.summing_well != 0 ? state.on_last || entry_is_last() : !state.on_last && entry_is_last();
  } else if (const RingWell well = ring_.empty() ? RingWell{} : ring_well(ring_, state.high); well.fault) {
    entry.shut = true;
  } else if (!ring_.empty() && (high & register_.exit) != 0) {
    // The well may lie across the boundary, with the entry phases on either side of it.
    const int phases = static_cast<int>(ring_.size());
    const auto first_entry = std::ranges::find_if(
        register_.cell, [&](PinMask phase) { return (phase & register_.entry & state.high) != 0; });
    const int place =
        static_cast<int>(first_entry - register_.cell.begin()) + (register_.summing_well != 0 ? 1 : 0);
    state.is_behind = place < well.rear;
    entry.ahead = place == phases && well.rear == 0;
  }
  state.was_shifted = true;
  state.was_drained = false;
  return entry;
}

}  // namespace phic::charge
