#include "compiler/charge/rail_ramps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::charge {
namespace {

// Four cycles, so that a picture which begins in the second has room on either side.
class RampSearch {
 public:
  RampSearch(const PinDelays& delays, const Playback& playback, Budget& budget)
      : delays_(delays),
        sensor_(delays.graph()),
        budget_(budget),
        cycle_(playback.cycle()->ticks),
        played_(graph_.repeat(playback.cycle(), 4)),
        entry_(playback.entry(1)) {
    for (const PinCondition& each : sensor_.off_range) rails_ |= each.pins;
    for (const auto& [kind, timing] : delays.timings()) {
      if ((mask_of(kind.pin) & rails_) != 0)
        reach_ = std::max({reach_, in_ticks(timing.middle.most() + timing.ramp),
                           -in_ticks(timing.middle.least() - timing.ramp)});
    }
  }

  std::optional<Fault> in(const Verdict::Readout& readout) {
    const SensorGraph::Register& own = sensor_.registers[readout.output];
    const PinMask last_phase = own.cell.empty() ? own.phases : own.cell.back();
    clock_ = PinMask{1} << std::countr_zero(last_phase);
    const Ticks first_line = cycle_ + static_cast<Ticks>(readout.first_line.tick);
    const Ticks last_line = cycle_ * std::min(readout.last_line.cycle - readout.first_line.cycle + 1, 2) +
                            static_cast<Ticks>(readout.last_line.tick);
    const Ticks first = clock_fall(first_line, played_->ticks, readout.clocks.first).value_or(first_line);
    const Ticks last = clock_fall(last_line, played_->ticks, readout.clocks.last).value_or(last_line);

    std::optional<Fault> found;
    const Ticks from = std::max<Ticks>(first - reach_, 0);
    Levels before = levels_at(played_, entry_, from);
    const auto visit = [&](Ticks tick, Levels after) {
      budget_.spend(limits::steps_per_charge_copy);
      for (const PinId rail : pins_in(before.differences(after) & rails_)) {
        const auto off = std::ranges::find_if(sensor_.off_range, [&](const PinCondition& each) {
          return (each.pins & mask_of(rail)) != 0 && (each.holds(before) || each.holds(after));
        });
        if (off == sensor_.off_range.end()) continue;
        const PinDelays::Timing& timing = delays_.timings().at({rail, before[rail], after[rail]});
        const Ticks start = std::max(first, tick + in_ticks(timing.middle.least() - timing.ramp / 2));
        const Ticks end = std::min(last + 1, tick + in_ticks(timing.middle.most() + timing.ramp / 2));
        if (start >= end || !clock_fall(start, end, 0)) continue;
        found = {.kind = FaultKind::off_range,
                 .moment = {readout.first_line.cycle, static_cast<Offset>(tick % cycle_)},
                 .amount = off - sensor_.off_range.begin()};
      }
      before = after;
      return !found;
    };
    for_each_change(played_, entry_, from, last + std::min(reach_, played_->ticks - last), visit, rails_);
    return found;
  }

 private:
  Ticks in_ticks(double seconds) const {
    const auto most = static_cast<double>(cycle_);
    return std::llround(std::clamp(seconds / delays_.tick(), -most, most));
  }

  // The tick of the fall that comes after so many others.
  std::optional<Ticks> clock_fall(Ticks from, Ticks to, std::int64_t others) {
    std::optional<Ticks> found;
    bool was_high = false;
    const auto visit = [&](Ticks tick, Levels levels) {
      budget_.spend(1);
      const bool is_high = (sensor_.high(levels) & clock_) != 0;
      if (std::exchange(was_high, is_high) && !is_high && others-- == 0) found = tick;
      return !found;
    };
    for_each_change(played_, entry_, std::max<Ticks>(from - 1, 0), to, visit, clock_);
    return found;
  }

  const PinDelays& delays_;
  const SensorGraph& sensor_;
  Budget& budget_;
  Graph graph_;
  Ticks cycle_;
  const Node* played_;
  Levels entry_;
  PinMask rails_ = 0;
  PinMask clock_ = 0;
  Ticks reach_ = 0;  // of any rail's ramp from its tick
};

}  // namespace

std::optional<Fault> ramp_in_picture(const PinDelays& delays, const Playback& playback,
                                     const Verdict& verdict, Budget& budget) {
  if (delays.graph().off_range.empty()) return std::nullopt;
  RampSearch search(delays, playback, budget);
  for (const Verdict::Readout& readout : verdict.readouts) {
    if (std::optional<Fault> fault = search.in(readout)) return fault;
  }
  return std::nullopt;
}

}  // namespace phic::charge
