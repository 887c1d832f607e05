#include "backends/mcu/rp2040/underrun.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/mcu/refusal.hpp"
#include "backends/mcu/rp2040/shaping.hpp"

namespace phic::mcu::rp2040 {
namespace {

using program::ScheduleItem;
using program::TimedState;

// What the DMA is allowed, on a bus that nothing else keeps busy. These are estimates, with a margin.
constexpr Cycles dma_block_cycles = 24;
constexpr Cycles dma_word_cycles = 2;

// The least that the FIFO holds when the DMA has come to some point.
struct FifoLevel {
  Cycles cycles = limits::tracked_fifo_cycles;
  std::array<Cycles, pio_fifo_words> words{};  // the lengths of the last ones sent

  FifoLevel or_else(FifoLevel other) const {
    other.cycles = std::min(cycles, other.cycles);
    for (std::size_t index = 0; index < words.size(); ++index)
      other.words[index] = std::min(words[index], other.words[index]);
    return other;
  }
  bool operator==(const FifoLevel&) const = default;
};

class UnderrunCheck {
 public:
  UnderrunCheck(const Design& design, const CpuClock& clock) : design_(design), clock_(clock) {}

  void check(const program::WholeWordPlan& plan) {
    for (const program::PlannedCycle& cycle : plan.cycles) {
      span_ = design_.modes[cycle.mode].span;
      check_states(cycle.schedule, first_state(cycle.schedule));
    }
    check_states(plan.startup.schedule, nullptr);

    FifoLevel full;  // the state machine waits for that
    full.words.fill(limits::tracked_fifo_cycles);
    fixed_point(play(plan.startup.schedule, full), [&](const FifoLevel& entry) {
      FifoLevel least = entry;
      for (const program::PlannedCycle& cycle : plan.cycles) {
        span_ = design_.modes[cycle.mode].span;
        least = least.or_else(start_block(play(cycle.schedule, entry)));
      }
      return least;
    });
  }

 private:
  static const TimedState* first_state(const program::CycleSchedule& schedule) {
    if (schedule.empty() || schedule.front().kind == ScheduleItem::Kind::arm) return nullptr;
    return schedule.front().is_state() ? &schedule.front().state : first_state(schedule.front().body);
  }

  // `after` is the state that follows the schedule, if that is known.
  void check_states(const program::CycleSchedule& schedule, const TimedState* after) const {
    for (std::size_t index = 0; index < schedule.size(); ++index) {
      const ScheduleItem& item = schedule[index];
      check_states(item.body, first_state(item.body));
      if (!item.is_state() || item.state.cycles >= shortest_pio_state) continue;
      const bool last = index + 1 == schedule.size();
      refuse_state(item.state, last                             ? after
                               : schedule[index + 1].is_state() ? &schedule[index + 1].state
                                                                : first_state(schedule[index + 1].body));
    }
  }

  [[noreturn]] void refuse_state(const TimedState& state, const TimedState* next) const {
    Shortfall shortfall{state.cycles, shortest_pio_state, "RP2040's state machine", ""};
    if (state.changes != 0 && next != nullptr && next->changes != 0)
      throw edges_too_close(design_, clock_, state, *next, shortfall);
    const TimedState* named = state.changes != 0                      ? &state
                              : next != nullptr && next->changes != 0 ? next
                                                                      : nullptr;
    if (named == nullptr)
      throw interval_too_short("a hold at the start or end of a loop or cycle", span_, clock_, shortfall);
    const NamedEdge edge = name_edge(design_, *named);
    throw interval_too_short(
        fmt::format("the time between {} and the start or end of a loop or cycle", edge.text), edge.span,
        clock_, shortfall);
  }

  // The lowest level at the head of a loop, after any number of passes.
  template <typename Pass>
  static FifoLevel fixed_point(FifoLevel level, const Pass& pass) {
    for (FifoLevel next = level.or_else(pass(level)); next != level; next = level.or_else(pass(level)))
      level = next;
    return level;
  }

  FifoLevel play(const program::CycleSchedule& schedule, FifoLevel level) {
    bool in_segment = false;
    for (const ScheduleItem& item : schedule) {
      if (item.kind != ScheduleItem::Kind::loop && !(in_segment && item.is_state()))
        level = start_block(level);
      if (item.is_state()) level = send(item.state, level);
      if (item.kind == ScheduleItem::Kind::loop) level = play_loop(item, level);
      in_segment = item.is_state();
    }
    return level;
  }

  FifoLevel play_loop(const ScheduleItem& loop, const FifoLevel& entry) {
    if (loop.count.kind == Count::Kind::trigger) {
      const auto test = [&](const FifoLevel& level) { return start_block(start_block(level)); };
      const auto pass = [&](const FifoLevel& level) { return test(play(loop.body, level)); };
      return fixed_point(loop.fewest == 0 ? test(start_block(entry)) : pass(entry), pass);
    }
    const bool ring = is_ring(loop);
    const auto pass = [&](FifoLevel level) {
      if (!ring) return play(loop.body, level);
      for (const ScheduleItem& item : loop.body) level = send(item.state, level);
      return level;
    };
    FifoLevel level = pass(ring ? start_block(entry) : entry);
    FifoLevel least = loop.fewest == 0 ? entry.or_else(level) : level;
    for (std::int64_t passes = 2; passes <= loop.most; ++passes) {
      const FifoLevel next = pass(level);
      least = passes <= loop.fewest ? next : least.or_else(next);
      if (next == level) break;
      level = next;
    }
    return least;
  }

  FifoLevel send(const TimedState& state, FifoLevel level) {
    if (++visits_ > limits::underrun_check_words) throw program::ScheduleTooLarge{};
    if (state.changes != 0) edge_ = &state;
    std::shift_left(level.words.begin(), level.words.end(), 1);
    level.words.back() = std::min(state.cycles, limits::tracked_fifo_cycles);
    level.cycles = std::min({level.cycles + level.words.back() - dma_word_cycles, limits::tracked_fifo_cycles,
                             std::accumulate(level.words.begin(), level.words.end(), Cycles{0})});
    return level;
  }

  FifoLevel start_block(FifoLevel level) const {
    level.cycles -= dma_block_cycles;
    if (level.cycles >= 0) return level;
    const NamedEdge edge =
        edge_ != nullptr ? name_edge(design_, *edge_) : NamedEdge{"this mode's loops", span_};
    throw DesignError(Diagnostic{
        .rule = "target",
        .message = fmt::format(
            "the states near {} are so short that the RP2040's DMA could be {} late with the next segment",
            edge.text, clock_.describe(-level.cycles)),
        .span = edge.span,
        .notes = {fmt::format("the DMA is allowed {} to start a segment, twice that between cycles and three "
                              "times that at a trigger",
                              clock_.describe(dma_block_cycles))},
        .help = fmt::format(
            "lengthen the last {} states before the loop or cycle ends, or put more into each pass",
            pio_fifo_words)});
  }

  const Design& design_;
  const CpuClock& clock_;
  Span span_;
  const TimedState* edge_ = nullptr;
  std::size_t visits_ = 0;
};

}  // namespace

void check_fifo_underrun(const Design& design, const CpuClock& clock, const program::WholeWordPlan& plan) {
  UnderrunCheck(design, clock).check(plan);
}

}  // namespace phic::mcu::rp2040
