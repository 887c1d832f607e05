#include "compiler/charge/edge_queue.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::charge {
namespace {

constexpr double least_well_depth = 1.0 / 3;
// Ramps that pass 50 % within this share of their length cross between 47.5 % and 52.5 %.
constexpr double crossing_share = 0.05;

// A subtick is a picosecond, or as near to one as leaves the longest delay well within 63 bits.
std::int64_t subticks_in_tick(const PinDelays& delays) {
  double longest = delays.tick();
  for (const auto& [kind, timing] : delays.timings())
    longest = std::max(longest, std::abs(timing.middle.nominal()) + timing.middle.spread() + timing.ramp);
  const double subtick = std::max(1e-12, longest / limits::subticks_in_a_delay);
  return std::max<std::int64_t>(std::llround(delays.tick() / subtick), 1);
}

}  // namespace

EdgeQueue::EdgeQueue(const PinDelays& delays, const load::Corner& corner)
    : delays_(delays), subticks_(subticks_in_tick(delays)), table_(std::bit_width(delays.graph().all)) {
  const double per_second = static_cast<double>(subticks_) / delays.tick();
  double earliest = HUGE_VAL;
  for (const auto& [kind, timing] : delays.timings()) earliest = std::min(earliest, corner(timing.middle));
  for (const auto& [kind, timing] : delays.timings()) {
    table_[kind.pin][kind.from][kind.to] = {
        &timing, std::llround(corner(timing.middle) * per_second) - std::llround(earliest * per_second),
        corner.values.empty() ? timing.middle.spread() * per_second : 0,
        std::max(timing.ramp * per_second, 1.0)};
  }
  find_memories();
}

// An edge matters while a rival's tolerance can reach it, or while its ramp shapes a well.
void EdgeQueue::find_memories() {
  for (const auto& [kind, timing] : delays_.timings()) {
    const Delay& own = delay_of(kind);
    for (const auto& [other, other_timing] : delays_.timings()) {
      const PinMask both = mask_of(kind.pin) | mask_of(other.pin);
      const Delay& rival = delay_of(other);
      const auto raise = [](std::int64_t& memory, double least) {
        memory = std::max<std::int64_t>(memory, std::llround(least));
      };
      if ((delays_.rivals(kind.pin) & mask_of(other.pin)) != 0)
        raise(swap_memory_[kind.pin], own.spread + rival.spread - static_cast<double>(rival.due));
      if (std::ranges::any_of(delays_.cells(), [&](PinMask cell) { return (cell & both) == both; }))
        raise(memory_[kind.pin], (own.ramp + rival.ramp) / 2);
    }
    memory_[kind.pin] = std::max(memory_[kind.pin], swap_memory_[kind.pin]);
    horizon_ = std::max(horizon_, 2 * ((own.due + memory_[kind.pin]) / subticks_ + 1));
  }
}

// 1 if the edge opens a well, -1 if it closes one, and else 0.
int EdgeQueue::direction(EdgeKind kind) const {
  const auto& high_at = delays_.graph().high_at;
  return static_cast<int>(high_at[kind.to] >> kind.pin & 1) -
         static_cast<int>(high_at[kind.from] >> kind.pin & 1);
}

// Two phases that are made to cross still do, if a load or a tolerance parts them by a little of their ramps.
bool EdgeQueue::is_crossing(const PinState::Edge& edge, const PinState::Edge& other) const {
  const PinMask both = mask_of(edge.kind.pin) | mask_of(other.kind.pin);
  const Delay& a = delay_of(edge.kind);
  const Delay& b = delay_of(other.kind);
  return other.age == 0 && direction(edge.kind) * direction(other.kind) < 0 &&
         static_cast<double>(std::abs(edge.due - other.due)) <= crossing_share * std::min(a.ramp, b.ramp) &&
         std::abs(a.timing->driver_delay - b.timing->driver_delay) < delays_.tick() / 2 &&
         std::ranges::any_of(delays_.cells(), [&](PinMask cell) { return (cell & both) == both; });
}

void EdgeQueue::note_swap(const PinState::Edge& first, const PinState::Edge& second) {
  const auto gap = static_cast<double>(second.due - first.due);
  const Delay& a = delay_of(first.kind);
  const Delay& b = delay_of(second.kind);
  if (gap < 0 || gap >= a.spread + b.spread + 0.5 || a.spread + b.spread == 0) return;
  const double subtick = delays_.tick() / static_cast<double>(subticks_);
  const double spread = (a.timing->middle - b.timing->middle).spread() / subtick;
  if (spread >= 0.5 && gap < spread + 0.5) swaps_.insert({first.kind, second.kind, gap * subtick});
}

void EdgeQueue::enqueue(PinState& state, PinState::Edge edge) {
  for (const PinState::Edge& other : state.edges) {
    if ((delays_.rivals(edge.kind.pin) & mask_of(other.kind.pin)) == 0) continue;
    note_swap(other, edge);
    note_swap(edge, other);
    if (is_crossing(edge, other)) edge.due = other.due;
  }
  for (const PinState::Edge& other : state.edges) {
    if (other.kind.pin == edge.kind.pin) edge.due = std::max(edge.due, other.due + 1);
  }
  state.edges.insert(std::ranges::upper_bound(state.edges, edge.due, {}, &PinState::Edge::due), edge);
}

// From the cell's highest electrode to its lowest, with straight ramps.
double EdgeQueue::depth_at(const PinState& state, PinMask cell, double time) const {
  const PinMask high = delays_.graph().high(state.commanded);
  double highest = 0;
  double lowest = 1;
  for (PinMask left = cell; left != 0; left &= left - 1) {
    const int pin = std::countr_zero(left);
    auto share = static_cast<double>(high >> pin & 1);
    for (const PinState::Edge& edge : state.edges) {
      if (edge.kind.pin != pin) continue;
      const double to_come = 0.5 - (time - static_cast<double>(edge.due)) / delay_of(edge.kind).ramp;
      share -= direction(edge.kind) * std::clamp(to_come, 0.0, 1.0);
    }
    highest = std::max(highest, share);
    lowest = std::min(lowest, share);
  }
  return highest - lowest;
}

// A well is shallowest where a rising ramp crosses a falling one. Times after `now` are left to later edges.
double EdgeQueue::least_depth(const PinState& state, PinMask cell, std::int64_t now) const {
  double least = 1;
  for (const PinState::Edge& edge : state.edges) {
    if (edge.due != now || (cell & mask_of(edge.kind.pin)) == 0) continue;
    for (const PinState::Edge& other : state.edges) {
      if (other.due > now || (cell & mask_of(other.kind.pin)) == 0 ||
          direction(edge.kind) * direction(other.kind) >= 0)
        continue;
      const double ramp = delay_of(edge.kind).ramp;
      const double back = static_cast<double>(now - other.due) * ramp / (ramp + delay_of(other.kind).ramp);
      for (const double time : {static_cast<double>(now) - back, static_cast<double>(now)})
        least = std::min(least, depth_at(state, cell, time));
    }
  }
  return least;
}

std::vector<PinState::Edge> EdgeQueue::set_aside(PinState& state, PinMask touched) const {
  for (const PinState::Edge& edge : state.edges) touched |= edge.due >= 0 ? mask_of(edge.kind.pin) : 0;
  PinMask shaped = touched;
  for (const PinMask cell : delays_.cells()) shaped |= (cell & touched) != 0 ? cell : 0;
  std::vector<PinState::Edge> aside;
  std::erase_if(state.edges, [&](const PinState::Edge& edge) {
    if ((shaped & mask_of(edge.kind.pin)) != 0 || edge.due >= -swap_memory_[edge.kind.pin]) return false;
    aside.push_back(edge);
    return true;
  });
  return aside;
}

void EdgeQueue::put_back(PinState& state, const std::vector<PinState::Edge>& edges, Ticks ticks) const {
  ticks = std::min(ticks, horizon_);
  for (PinState::Edge edge : edges) {
    edge.due -= ticks * subticks_;
    edge.age += ticks;
    if (edge.due >= -memory_[edge.kind.pin])
      state.edges.insert(std::ranges::upper_bound(state.edges, edge.due, {}, &PinState::Edge::due), edge);
  }
}

void EdgeQueue::play(PinState& state, const Node* step, PinMask ending_exposure,
                     const std::function<void(const Instant&)>& arrive) {
  for (const Setting& setting : step->settings) {
    const EdgeKind kind{setting.pin, state.commanded[setting.pin], setting.level};
    if ((delays_.graph().all & mask_of(kind.pin)) == 0 || kind.from == kind.to) continue;
    enqueue(state, {delay_of(kind).due, 0, kind, (ending_exposure & mask_of(kind.pin)) != 0});
    state.commanded.set(kind.pin, kind.to);
  }

  const Ticks ticks = std::min(step->ticks, horizon_);
  auto edge = std::ranges::lower_bound(state.edges, 0, {}, &PinState::Edge::due);
  while (edge != state.edges.end() && edge->due < ticks * subticks_) {
    const std::int64_t now = edge->due;
    Instant instant{.before = state.levels, .tick = -edge->age};
    for (; edge != state.edges.end() && edge->due == now; ++edge) {
      for (auto each = edge; edge->ends_exposure && each != state.edges.end(); ++each) {
        if (each->ends_exposure)
          instant.exposure_end = std::min(instant.exposure_end.value_or(0), -each->age);
      }
      edge->ends_exposure = false;
      state.levels.set(edge->kind.pin, edge->kind.to);
      instant.tick = std::max(instant.tick, -edge->age);
    }
    instant.after = state.levels;
    for (const PinMask cell : delays_.cells()) {
      const double depth = least_depth(state, cell, now);
      if (depth < least_well_depth) instant.shallow |= cell;
      instant.depth = std::min(instant.depth, depth);
    }
    arrive(instant);
  }

  for (PinState::Edge& each : state.edges) {
    each.due -= ticks * subticks_;
    each.age += ticks;
  }
  std::erase_if(state.edges, [&](const PinState::Edge& each) { return each.due < -memory_[each.kind.pin]; });
}

}  // namespace phic::charge
