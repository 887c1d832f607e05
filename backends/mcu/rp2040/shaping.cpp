#include "backends/mcu/rp2040/shaping.hpp"

#include <algorithm>
#include <bit>

#include "backends/limits.hpp"

namespace phic::mcu::rp2040 {
namespace {

using program::CycleSchedule;
using program::ScheduleItem;

constexpr std::int64_t most_ring_words = 8192;                // the DMA wraps at most 15 bits of an address
constexpr std::int64_t most_dma_transfers = 0xFFFF'FFFF;      // a block's count has 32 bits
constexpr std::int64_t words_in_flight = pio_fifo_words + 2;  // and one being shifted, and one playing
constexpr Cycles low_latency_cycles = 32;  // of a word before a decision; enough for the DMA to start a block
constexpr std::int64_t fewest_rotated_passes =
    8;  // with fewer, the saved blocks do not pay for the new segments

// Takes the last `cycles` of a state, as a hold.
ScheduleItem split_off(ScheduleItem& item, Cycles cycles) {
  item.state.cycles -= cycles;
  return {.state = {.word = item.state.word, .cycles = cycles}};
}

bool arms_a_trigger(const CycleSchedule& schedule) {
  return std::ranges::any_of(schedule, [](const ScheduleItem& item) {
    return item.kind == ScheduleItem::Kind::arm || arms_a_trigger(item.body);
  });
}

// The DMA runs a FIFO ahead of the pins, so the words before each of its decisions are made short. `words`
// are wanted at the end of the schedule; returns how many are still wanted before it.
std::int64_t shorten_before_decisions(CycleSchedule& schedule, std::int64_t words) {
  CycleSchedule reversed;
  // NOLINTNEXTLINE(modernize-loop-convert): clang 14 cannot read this library's std::views
  for (auto item = schedule.rbegin(); item != schedule.rend(); ++item) {
    if (item->kind == ScheduleItem::Kind::arm) {
      words = words_in_flight;
    } else if (item->kind == ScheduleItem::Kind::loop) {
      const bool decides = item->count.kind == Count::Kind::trigger || arms_a_trigger(item->body);
      const std::int64_t before = shorten_before_decisions(item->body, decides ? words_in_flight : words);
      words = item->fewest > 0 ? before : decides ? words_in_flight : words;
    } else {
      for (; words > 0 && item->state.cycles >= 2 * low_latency_cycles; --words)
        reversed.push_back(split_off(*item, low_latency_cycles));
      words = std::max(words - 1, std::int64_t{0});
    }
    reversed.push_back(std::move(*item));
  }
  schedule.assign(std::make_move_iterator(reversed.rbegin()), std::make_move_iterator(reversed.rend()));
  return words;
}

CycleSchedule with_long_states_split(CycleSchedule schedule, Cycles longest) {
  CycleSchedule result;
  for (ScheduleItem& item : schedule) {
    item.body = with_long_states_split(std::move(item.body), longest);
    if (item.state.cycles <= longest) {
      result.push_back(std::move(item));
      continue;
    }
    const std::int64_t whole = (item.state.cycles - 1) / longest - 1;
    ScheduleItem middle = split_off(item, whole * longest);
    const ScheduleItem last = split_off(item, item.state.cycles / 2);
    middle.state.cycles = longest;
    result.push_back(item);
    if (whole > 0) result.push_back(program::fixed_loop_of({middle}, whole));
    result.push_back(last);
  }
  return result;
}

// With every loop unrolled; more than a ring holds if that is so, or if it cannot be done.
std::int64_t count_flat_words(const CycleSchedule& schedule) {
  std::int64_t words = 0;
  for (const ScheduleItem& item : schedule) {
    if (!item.is_state() && (!item.is_fixed_loop() || item.most > most_ring_words))
      return most_ring_words + 1;
    words += item.is_state() ? 1 : item.most * count_flat_words(item.body);
  }
  return std::min(words, most_ring_words + 1);
}

void unroll(CycleSchedule& flat, const CycleSchedule& schedule, std::int64_t times) {
  for (; times > 0; --times) {
    for (const ScheduleItem& item : schedule) {
      if (item.is_state()) flat.push_back(item);
      unroll(flat, item.body, item.most);
    }
  }
}

// Halves the longer states until there are a power of two. False if they are too short for that.
bool pad_to_ring(CycleSchedule& flat) {
  const std::size_t wanted = std::bit_ceil(flat.size());
  while (flat.size() < wanted) {
    const Cycles longest = std::ranges::max_element(flat, {}, [](const ScheduleItem& each) {
                             return each.state.cycles;
                           })->state.cycles;
    if (longest < 2 * shortest_pio_state) return false;
    std::size_t missing = wanted - flat.size();
    CycleSchedule padded;
    for (const ScheduleItem& item : flat) {
      padded.push_back(item);
      if (missing == 0 || item.state.cycles < std::max(longest / 2, 2 * shortest_pio_state)) continue;
      padded.push_back(split_off(padded.back(), item.state.cycles / 2));
      --missing;
    }
    flat = std::move(padded);
  }
  return true;
}

// If a pass begins and ends with states, they can share a block: (A B) n times is A, (B A) n - 1 times, and
// B.
void append_listed(CycleSchedule& result, ScheduleItem loop) {
  CycleSchedule& body = loop.body;
  const auto cut = std::ranges::find_if_not(body, &ScheduleItem::is_state);
  if (loop.fewest == 0 || loop.most < fewest_rotated_passes || cut == body.begin() || cut == body.end() ||
      !body.back().is_state()) {
    return result.push_back(std::move(loop));
  }
  const CycleSchedule tail(cut, body.end());
  result.insert(result.end(), body.begin(), cut);
  std::rotate(body.begin(), cut, body.end());
  loop.drop_pass();
  result.push_back(std::move(loop));
  result.insert(result.end(), tail.begin(), tail.end());
}

// `plays` is how often the loop stands in the lists.
void append_cheapest_form(CycleSchedule& result, ScheduleItem loop, double plays, const PioShape& shape) {
  const std::int64_t words = count_flat_words(loop.body);
  if (words > most_ring_words) return append_listed(result, std::move(loop));
  const std::int64_t passes_that_fit = shape.unrolled_words / words;
  if (loop.is_fixed_loop() && loop.most <= passes_that_fit) return unroll(result, loop.body, loop.most);

  CycleSchedule flat;
  unroll(flat, loop.body, 1);
  const auto listed_bytes = plays * static_cast<double>(loop.most - 1) *
                            static_cast<double>(dma_block_bytes * count_dma_blocks(loop.body));
  const auto ring_bytes =
      static_cast<double>(2 * sizeof(std::uint32_t) * std::bit_ceil(flat.size()));  // with its alignment
  if (ring_bytes < listed_bytes && pad_to_ring(flat)) {
    loop.body = std::move(flat);
    const std::int64_t most_passes = most_dma_transfers / std::ssize(loop.body);
    if (loop.is_fixed_loop() && loop.most > most_passes) {
      result.push_back(
          program::fixed_loop_of({program::fixed_loop_of(loop.body, most_passes)}, loop.most / most_passes));
      if (loop.most % most_passes > 0)
        result.push_back(program::fixed_loop_of(loop.body, loop.most % most_passes));
      return;
    }
  } else if (loop.is_fixed_loop() && passes_that_fit > 1) {
    CycleSchedule group;
    unroll(group, loop.body, passes_that_fit);
    result.push_back(program::fixed_loop_of(std::move(group), loop.most / passes_that_fit));
    return unroll(result, loop.body, loop.most % passes_that_fit);
  }
  append_listed(result, std::move(loop));
}

CycleSchedule with_cheapest_loops(CycleSchedule schedule, double plays, const PioShape& shape) {
  CycleSchedule result;
  for (ScheduleItem& item : schedule) {
    const bool counted = item.kind == ScheduleItem::Kind::loop && item.count.kind != Count::Kind::trigger;
    item.body = with_cheapest_loops(std::move(item.body),
                                    counted ? plays * static_cast<double>(item.most) : plays, shape);
    if (counted) {
      append_cheapest_form(result, std::move(item), plays, shape);
    } else {
      result.push_back(std::move(item));
    }
    if (result.size() > limits::shaped_items) throw program::ScheduleTooLarge{};
  }
  return result;
}

}  // namespace

CycleSchedule shaped_for_pio(CycleSchedule schedule, const PioShape& shape) {
  shorten_before_decisions(schedule, words_in_flight);
  return with_cheapest_loops(with_long_states_split(std::move(schedule), shape.longest_state),
                             static_cast<double>(shape.lists), shape);
}

bool is_ring(const ScheduleItem& item) {
  const auto words = std::ssize(item.body);
  return item.kind == ScheduleItem::Kind::loop && item.count.kind != Count::Kind::trigger &&
         std::has_single_bit(item.body.size()) && words <= most_ring_words &&
         item.most <= most_dma_transfers / words && std::ranges::all_of(item.body, &ScheduleItem::is_state);
}

std::int64_t count_dma_blocks(const CycleSchedule& schedule) {
  constexpr std::int64_t trigger_loop_blocks = 4;  // a jump in, a test, a jump back, and their addresses
  std::int64_t blocks = 0;
  bool in_segment = false;
  for (const ScheduleItem& item : schedule) {
    if (item.kind != ScheduleItem::Kind::loop || is_ring(item)) {
      blocks += item.is_state() && in_segment ? 0 : 1;
    } else if (item.count.kind == Count::Kind::trigger) {
      blocks += trigger_loop_blocks + count_dma_blocks(item.body);
    } else {
      blocks += program::cycles_times(count_dma_blocks(item.body), item.most);
    }
    if (blocks > limits::dma_blocks) throw program::ScheduleTooLarge{};
    in_segment = item.is_state();
  }
  return blocks;
}

}  // namespace phic::mcu::rp2040
