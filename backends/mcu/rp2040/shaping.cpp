#include "backends/mcu/rp2040/shaping.hpp"

#include <algorithm>
#include <bit>

namespace phic::mcu::rp2040 {
namespace {

constexpr std::int64_t most_ring_words = 8192;
constexpr std::int64_t most_dma_transfers = 0xFFFF'FFFF;
constexpr std::int64_t words_in_flight = pio_fifo_words + 2;  // and one being shifted, and one playing
constexpr Cycles prompt_beat = 32;
constexpr std::size_t most_shaped_passages = 200'000;

// Takes the last `cycles` of a beat, as a hold.
Passage split_off(Passage& passage, Cycles cycles) {
  passage.beat.cycles -= cycles;
  return {.beat = {.word = passage.beat.word, .cycles = cycles}};
}

bool arms_a_trigger(const Score& score) {
  return std::ranges::any_of(score, [](const Passage& passage) {
    return passage.kind == Passage::Kind::arm || arms_a_trigger(passage.body);
  });
}

// The DMA runs a FIFO ahead of the pins, so the words before each of its decisions are made short. `words`
// are wanted at the end of the score; returns how many are still wanted before it.
std::int64_t shorten_before_decisions(Score& score, std::int64_t words) {
  Score reversed;
  // NOLINTNEXTLINE(modernize-loop-convert): clang 14 cannot read this library's std::views
  for (auto passage = score.rbegin(); passage != score.rend(); ++passage) {
    if (passage->kind == Passage::Kind::arm) {
      words = words_in_flight;
    } else if (passage->kind == Passage::Kind::loop) {
      const bool decides = passage->count.kind == Count::Kind::trigger || arms_a_trigger(passage->body);
      const std::int64_t before = shorten_before_decisions(passage->body, decides ? words_in_flight : words);
      words = passage->fewest > 0 ? before : decides ? words_in_flight : words;
    } else {
      for (; words > 0 && passage->beat.cycles >= 2 * prompt_beat; --words)
        reversed.push_back(split_off(*passage, prompt_beat));
      words = std::max(words - 1, std::int64_t{0});
    }
    reversed.push_back(std::move(*passage));
  }
  score.assign(std::make_move_iterator(reversed.rbegin()), std::make_move_iterator(reversed.rend()));
  return words;
}

Score with_long_beats_split(Score score, Cycles longest) {
  Score result;
  for (Passage& passage : score) {
    passage.body = with_long_beats_split(std::move(passage.body), longest);
    if (passage.beat.cycles <= longest) {
      result.push_back(std::move(passage));
      continue;
    }
    const std::int64_t whole = (passage.beat.cycles - 1) / longest - 1;
    Passage middle = split_off(passage, whole * longest);
    const Passage last = split_off(passage, passage.beat.cycles / 2);
    middle.beat.cycles = longest;
    result.push_back(passage);
    if (whole > 0) result.push_back(fixed_loop_of({middle}, whole));
    result.push_back(last);
  }
  return result;
}

// With every loop written out; more than a ring holds if that is so, or if it cannot be done.
std::int64_t count_flat_words(const Score& score) {
  std::int64_t words = 0;
  for (const Passage& passage : score) {
    if (!passage.is_beat() && (!passage.is_fixed_loop() || passage.most > most_ring_words))
      return most_ring_words + 1;
    words += passage.is_beat() ? 1 : passage.most * count_flat_words(passage.body);
  }
  return std::min(words, most_ring_words + 1);
}

void write_out(Score& flat, const Score& score, std::int64_t times) {
  for (; times > 0; --times) {
    for (const Passage& passage : score) {
      if (passage.is_beat()) flat.push_back(passage);
      write_out(flat, passage.body, passage.most);
    }
  }
}

// Halves the longer beats until there are a power of two. False if they are too short for that.
bool pad_to_ring(Score& flat) {
  const std::size_t wanted = std::bit_ceil(flat.size());
  while (flat.size() < wanted) {
    const Cycles longest =
        std::ranges::max_element(flat, {}, [](const Passage& each) { return each.beat.cycles; })->beat.cycles;
    if (longest < 2 * shortest_pio_beat) return false;
    std::size_t missing = wanted - flat.size();
    Score padded;
    for (const Passage& passage : flat) {
      padded.push_back(passage);
      if (missing == 0 || passage.beat.cycles < std::max(longest / 2, 2 * shortest_pio_beat)) continue;
      padded.push_back(split_off(padded.back(), passage.beat.cycles / 2));
      --missing;
    }
    flat = std::move(padded);
  }
  return true;
}

// If a pass begins and ends with beats, they can share a block: (A B) n times is A, (B A) n - 1 times, and B.
void append_listed(Score& result, Passage loop) {
  Score& body = loop.body;
  const auto cut = std::ranges::find_if_not(body, &Passage::is_beat);
  if (loop.fewest == 0 || loop.most < 8 || cut == body.begin() || cut == body.end() ||
      !body.back().is_beat()) {
    return result.push_back(std::move(loop));
  }
  const Score tail(cut, body.end());
  result.insert(result.end(), body.begin(), cut);
  std::rotate(body.begin(), cut, body.end());
  loop.drop_pass();
  result.push_back(std::move(loop));
  result.insert(result.end(), tail.begin(), tail.end());
}

// `plays` is how often the loop stands in the lists.
void append_cheapest_form(Score& result, Passage loop, double plays, const PioShape& shape) {
  const std::int64_t words = count_flat_words(loop.body);
  if (words > most_ring_words) return append_listed(result, std::move(loop));
  const std::int64_t passes_that_fit = shape.written_out_words / words;
  if (loop.is_fixed_loop() && loop.most <= passes_that_fit) return write_out(result, loop.body, loop.most);

  Score flat;
  write_out(flat, loop.body, 1);
  const auto listed_bytes = plays * static_cast<double>(loop.most - 1) *
                            static_cast<double>(dma_block_bytes * count_dma_blocks(loop.body));
  const auto ring_bytes =
      static_cast<double>(2 * sizeof(std::uint32_t) * std::bit_ceil(flat.size()));  // with its alignment
  if (ring_bytes < listed_bytes && pad_to_ring(flat)) {
    loop.body = std::move(flat);
    const std::int64_t most_passes = most_dma_transfers / std::ssize(loop.body);
    if (loop.is_fixed_loop() && loop.most > most_passes) {
      result.push_back(fixed_loop_of({fixed_loop_of(loop.body, most_passes)}, loop.most / most_passes));
      if (loop.most % most_passes > 0) result.push_back(fixed_loop_of(loop.body, loop.most % most_passes));
      return;
    }
  } else if (loop.is_fixed_loop() && passes_that_fit > 1) {
    Score group;
    write_out(group, loop.body, passes_that_fit);
    result.push_back(fixed_loop_of(std::move(group), loop.most / passes_that_fit));
    return write_out(result, loop.body, loop.most % passes_that_fit);
  }
  append_listed(result, std::move(loop));
}

Score with_cheapest_loops(Score score, double plays, const PioShape& shape) {
  Score result;
  for (Passage& passage : score) {
    const bool counted = passage.kind == Passage::Kind::loop && passage.count.kind != Count::Kind::trigger;
    passage.body = with_cheapest_loops(std::move(passage.body),
                                       counted ? plays * static_cast<double>(passage.most) : plays, shape);
    if (counted) {
      append_cheapest_form(result, std::move(passage), plays, shape);
    } else {
      result.push_back(std::move(passage));
    }
    if (result.size() > most_shaped_passages) throw ScoreTooLarge{};
  }
  return result;
}

}  // namespace

Score shaped_for_pio(Score score, const PioShape& shape) {
  shorten_before_decisions(score, words_in_flight);
  return with_cheapest_loops(with_long_beats_split(std::move(score), shape.longest_beat),
                             static_cast<double>(shape.lists), shape);
}

bool is_ring(const Passage& passage) {
  const auto words = std::ssize(passage.body);
  return passage.kind == Passage::Kind::loop && passage.count.kind != Count::Kind::trigger &&
         std::has_single_bit(passage.body.size()) && words <= most_ring_words &&
         passage.most <= most_dma_transfers / words && std::ranges::all_of(passage.body, &Passage::is_beat);
}

std::int64_t count_dma_blocks(const Score& score) {
  constexpr std::int64_t trigger_loop_blocks = 4;  // a jump in, a test, a jump back, and their addresses
  std::int64_t blocks = 0;
  bool in_segment = false;
  for (const Passage& passage : score) {
    if (passage.kind != Passage::Kind::loop || is_ring(passage)) {
      blocks += passage.is_beat() && in_segment ? 0 : 1;
    } else if (passage.count.kind == Count::Kind::trigger) {
      blocks += trigger_loop_blocks + count_dma_blocks(passage.body);
    } else {
      blocks += cycles_times(count_dma_blocks(passage.body), passage.most);
    }
    if (blocks > std::int64_t{1} << 48) throw ScoreTooLarge{};
    in_segment = passage.is_beat();
  }
  return blocks;
}

}  // namespace phic::mcu::rp2040
