#include "compiler/clone/structure.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "compiler/capture/jitter.hpp"
#include "compiler/capture/loop_finder.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::clone {

std::size_t Pieces::keep(Piece piece) {
  const auto [entry, is_new] = known_.try_emplace(piece, all.size());
  if (!is_new) return entry->second;
  entries += piece.children.size();
  for (const auto& [pin, row] : piece.rows) entries += row.size();
  all.push_back(std::move(piece));
  return entry->second;
}

PinMask Pieces::edges_at(Ticks tick, PinMask pins) const {
  return tick == 0 ? 0 : steps_.levels_at(tick - 1).differences(steps_.levels_at(tick)) & pins;
}

std::size_t Pieces::add(Ticks from, Ticks to, PinMask pins, PinMask forced) {
  const Range range{from, to};
  visited_ += steps_.index_at(to - 1) - steps_.index_at(from);
  if (entries > limits::cloned_entries || visited_ > limits::clone_passes * (steps_.changes.size() + 1000)) {
    throw UsageError(
        "the recording repeats itself too little to make a design of; see that --clock is the generator's "
        "own, "
        "and that the sample rate is over twice that");
  }
  forced = (forced & pins) | edges_at(from, pins);
  if (depth_ == limits::clone_depth) return add_chart(range, pins, forced);
  ++depth_;
  const PinMask slow = slow_pins(range, pins);
  const std::vector<Run> runs = find_runs(range, pins, slow);
  const std::size_t piece = !runs.empty() ? add_runs(range, runs, pins, forced)
                            : slow != 0   ? add_lanes(range, pins, slow, forced)
                                          : add_chart(range, pins, forced);
  --depth_;
  return piece;
}

// A pin that moves gets its level at the start too, so that the chart means the same wherever it plays.
std::size_t Pieces::add_chart(Range range, PinMask pins, PinMask forced) {
  Piece chart{.ticks = range.to - range.from};
  const Levels first = steps_.levels_at(range.from);
  for (const PinId pin : pins_in(forced & pins)) chart.rows[pin] = {{0, first[pin]}};
  Levels before = first.only(pins);
  steps_.for_each_step(range.from, range.to, pins, [&](Ticks from, Ticks /*to*/, Levels levels) {
    for (const PinId pin : pins_in(std::exchange(before, levels).differences(levels))) {
      Piece::Row& row = chart.rows[pin];
      if (row.empty()) row.emplace_back(0, first[pin]);
      row.emplace_back(from - range.from, levels[pin]);
    }
  });
  return keep(std::move(chart));
}

// Pins that rest throughout go with the slow ones, so that the fast lanes of different lines are alike.
std::size_t Pieces::add_lanes(Range range, PinMask pins, PinMask slow, PinMask forced) {
  PinMask fast = 0;
  Levels before = steps_.levels_at(range.from).only(pins & ~slow);
  steps_.for_each_step(range.from, range.to, pins & ~slow, [&](Ticks /*from*/, Ticks /*to*/, Levels levels) {
    fast |= std::exchange(before, levels).differences(levels);
  });
  const std::size_t slow_lane = add(range.from, range.to, pins & ~fast, forced);
  return keep({.kind = Piece::Kind::together,
               .ticks = range.to - range.from,
               .children = {slow_lane, add(range.from, range.to, fast, forced)}});
}

std::size_t Pieces::add_runs(Range range, const std::vector<Run>& runs, PinMask pins, PinMask forced) {
  Piece list{.kind = Piece::Kind::list, .ticks = range.to - range.from};
  Ticks now = range.from;
  const auto add_until = [&](Ticks end) {
    if (now == end) return;
    const std::size_t part = add(now, end, pins, now == range.from ? forced : 0);
    const bool is_list = all[part].kind == Piece::Kind::list;
    for (const std::size_t each : is_list ? all[part].children : std::vector{part})
      list.children.push_back(each);
  };
  for (const Run& run : runs) {
    add_until(run.from);
    const PinMask set = (run.from == range.from ? forced : 0) | edges_at(run.from + run.period, pins);
    list.children.push_back(keep({.kind = Piece::Kind::repeat,
                                  .ticks = run.to - run.from,
                                  .children = {add(run.from, run.from + run.period, pins, set)},
                                  .times = (run.to - run.from) / run.period}));
    now = run.to;
  }
  add_until(range.to);
  return list.children.size() == 1 ? list.children.front() : keep(std::move(list));
}

// Those that move, but far less often than the busiest.
PinMask Pieces::slow_pins(Range range, PinMask pins) const {
  constexpr std::int64_t least_ratio = 6;
  std::array<std::int64_t, max_pins> edges{};
  Levels before = steps_.levels_at(range.from).only(pins);
  steps_.for_each_step(range.from, range.to, pins, [&](Ticks /*from*/, Ticks /*to*/, Levels levels) {
    for (PinMask moved = std::exchange(before, levels).differences(levels); moved != 0; moved &= moved - 1)
      ++edges[static_cast<std::size_t>(std::countr_zero(moved))];
  });
  std::array<std::int64_t, max_pins> sorted = edges;
  std::ranges::sort(sorted, std::greater());
  const auto gap = std::ranges::adjacent_find(
      sorted, [](std::int64_t more, std::int64_t fewer) { return more > least_ratio * (fewer + 1); });
  PinMask slow = 0;
  for (const PinId pin : pins_in(pins))
    slow |= gap != sorted.end() && edges[pin] > 0 && edges[pin] < *gap ? mask_of(pin) : 0;
  return slow;
}

// The outermost repeats, in order. The longest have the first choice of where they begin and end.
std::vector<Pieces::Run> Pieces::find_runs(Range range, PinMask pins, PinMask slow) const {
  constexpr std::size_t least_steps = 6;  // a shorter repeat is clearer written out
  Graph graph;
  capture::StepClasses classes;
  capture::LoopFinder loops(graph);
  Levels before = steps_.levels_at(range.from).only(pins);
  steps_.for_each_step(range.from, range.to, pins, [&](Ticks from, Ticks to, Levels levels) {
    loops.add(capture::step_node(
        graph, classes.add({{from, to, levels}, std::exchange(before, levels).differences(levels)}, 0), {}));
  });
  std::vector<Run> found;
  Ticks now = range.from;
  for (const Node* part : loops.finish()) {
    if (part->kind == Node::Kind::repeat && (slow == 0 || (part->varied & slow) != 0))
      found.push_back({{now, now + part->ticks}, part->body()->ticks});
    now += part->ticks;
  }
  std::ranges::stable_sort(found, std::greater(), [](const Run& run) { return run.to - run.from; });

  std::vector<Run> runs;
  for (const Run& each : found) {
    const auto next = std::ranges::upper_bound(runs, each.from + (each.to - each.from) / 2, {}, &Run::to);
    const Range room{next == runs.begin() ? range.from : (next - 1)->to,
                     next == runs.end() ? range.to : next->from};
    const Run run = aligned(each, room, pins, slow);
    if (run.to - run.from >= 2 * run.period &&
        steps_.index_at(run.to - 1) - steps_.index_at(run.from) >= least_steps)
      runs.insert(next, run);
  }
  return runs;
}

// A repeat can begin anywhere in its period. It lines up with its neighbours if it can.
Pieces::Run Pieces::aligned(Run run, Range room, PinMask pins, PinMask slow) const {
  const Ticks period = run.period;
  run.from = std::max(run.from, room.from);
  run.to = std::min(run.to, room.to);
  if (run.to - run.from < period) return {.period = period};
  run.from -= steps_.matching(run.from, period, room.from, pins);
  run.to += steps_.matching(run.to, -period, room.to, pins);
  Ticks phase = edge_after_longest_rest({run.from, run.from + std::min(2 * period, run.to - run.from)},
                                        slow != 0 ? slow : pins);
  if (run.from == room.from || (room.to - room.from) % period == 0) {
    phase = room.from;
  } else if (run.to == room.to) {
    phase = room.to;
  }
  run.from += ((phase - run.from) % period + period) % period;
  run.to -= (run.to - run.from) % period;
  return run;
}

Ticks Pieces::edge_after_longest_rest(Range range, PinMask pins) const {
  Range longest{range.from, range.from};
  steps_.for_each_step(range.from, range.to, pins, [&](Ticks from, Ticks to, Levels /*levels*/) {
    if (to < range.to && to - from > longest.to - longest.from) longest = {from, to};
  });
  return longest.to;
}

Ticks Pieces::natural_start(Ticks from, Ticks to, PinMask pins) const {
  const PinMask slow = slow_pins({from, to}, pins);
  const std::vector<Run> runs = find_runs({from, to}, pins, slow);
  if (runs.empty()) return edge_after_longest_rest({from, to}, slow != 0 ? slow : pins);
  // Where the longest run of lines ends, whichever way round the range cuts it.
  Run best;
  for (const Run& run : runs) {
    const bool is_cut = to - run.to < run.period && runs.size() > 1;
    if (!is_cut && run.to - run.from > best.to - best.from) best = run;
  }
  const Ticks phase =
      edge_after_longest_rest({best.from, best.from + 2 * best.period}, slow != 0 ? slow : pins);
  const Ticks end = best.to + steps_.matching(best.to, -best.period, to, pins);
  return end - (end - phase) % best.period;
}

}  // namespace phic::clone
