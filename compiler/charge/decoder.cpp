#include "compiler/charge/decoder.hpp"

#include <algorithm>
#include <utility>

#include "compiler/charge/wells.hpp"

namespace phic::charge {

Decoder::Decoder(const PinDelays& delays, const load::Corner& corner)
    : graph_(delays.graph()), queue_(delays, corner) {
  for (std::size_t index = 0; index < graph_.registers.size(); ++index) {
    clocks_.emplace_back(graph_, index);
    exits_ |= graph_.registers[index].exit;
  }
}

ClockState Decoder::state_at(Levels levels) const {
  levels = levels.only(graph_.all);
  ClockState state{.pins = {levels, levels}};
  for (std::size_t index = 0; index < clocks_.size(); ++index)
    state.serial[index] = clocks_[index].state_at(levels);
  if (graph_.drain.holds(levels)) state.drained_gates = graph_.reading(levels);
  return state;
}

std::vector<Event> Decoder::play(ClockState& state, const Node* step) {
  std::vector<Event> events;
  queue_.play(state.pins, step, state.exposure != 0 ? graph_.lit : 0,
              [&](const Instant& instant) { decode(state, instant, events); });
  return events;
}

// Samples see what was there before the instant. Its edges are then taken in the order that does no harm: a
// row has dropped in before the register moves on, and the register has stopped before the next row touches
// it.
void Decoder::decode(ClockState& state, const Instant& instant, std::vector<Event>& events) const {
  const auto at = static_cast<Offset>(instant.tick);
  const auto add_switch = [&] {
    if (const std::optional<Switch> change = switch_vertically(state, instant))
      events.push_back({.at = at, .change = *change});
  };
  const auto add_burst = [&](auto act) {
    std::array<Track, limits::horizontal_registers> tracks;
    for (std::size_t index = 0; index < clocks_.size(); ++index)
      (clocks_[index].*act)(state.serial[index], instant, tracks[index]);
    if (std::ranges::all_of(tracks, &Track::is_empty)) return;
    events.push_back(
        {at, std::make_shared<Burst>(Burst{{tracks.begin(), tracks.begin() + std::ssize(clocks_)}})});
  };

  if (!graph_.strobes.empty()) add_burst(&SerialClock::sample);
  Switch sync;
  if (graph_.is_sampled(Sample::Kind::line, instant.before, instant.after)) sync.syncs |= line_sync;
  if (graph_.is_sampled(Sample::Kind::frame, instant.before, instant.after)) sync.syncs |= frame_sync;
  if (sync.syncs != no_sync) events.push_back({.at = at, .change = sync});

  const bool exit_closes = graph_.sections.empty()
                               ? (graph_.reading(instant.before) & ~graph_.reading(instant.after)) != 0
                               : (graph_.high(instant.before) & ~graph_.high(instant.after) & exits_) != 0;
  if (exit_closes) add_switch();
  add_burst(&SerialClock::clock);
  if (!exit_closes) add_switch();
}

std::optional<Switch> Decoder::switch_vertically(ClockState& state, const Instant& instant) const {
  const PinMask was_high = graph_.high(instant.before);
  const PinMask high = graph_.high(instant.after);
  const unsigned reading = graph_.reading(instant.after);
  Switch change{.high = high & graph_.vertical,
                .changed = graph_.sections.empty() ? 0 : (was_high ^ high) & graph_.vertical,
                .reads = graph_.reading(instant.before) & ~reading,
                .shallow = instant.shallow & graph_.vertical,
                .depth = {instant.depth}};
  change.drained = change.reads & state.drained_gates;
  state.drained_gates = graph_.drain.holds(instant.after) ? reading : state.drained_gates & reading;
  if (instant.exposure_end) {
    change.exposure = std::exchange(state.exposure, 0);
    change.exposure_site = std::exchange(state.exposure_site, nullptr);
    change.exposure_end.value = static_cast<Offset>(*instant.exposure_end - instant.tick);
  }
  // However short the rest that follows a drain, it is an exposure.
  if ((was_high & ~high & graph_.lit_drains) != 0) state.exposure = std::max<Ticks>(state.exposure, 1);

  const bool switches = change.changed != 0 || change.begins_readout();
  PinMask pushes = 0;
  for (const SensorGraph::Register& each : graph_.registers) {
    if (each.fed_by && (high & each.gates.front()) != 0)
      pushes |= was_high & ~high & graph_.registers[*each.fed_by].entry;
  }
  if (!switches && (pushes == 0 || state.has_pushed)) return std::nullopt;
  state.has_pushed = !switches;
  change.changed |= pushes;
  for (std::size_t index = 0; index < clocks_.size(); ++index)
    change.entries[index] = clocks_[index].enter(state.serial[index], instant.after);
  if (!graph_.sections.empty()) change.wells = wells_of(graph_.sections.front().cell, high);
  return change;
}

}  // namespace phic::charge
