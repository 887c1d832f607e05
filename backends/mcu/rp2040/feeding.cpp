#include "backends/mcu/rp2040/feeding.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/core.h>

#include "backends/mcu/refusal.hpp"
#include "backends/mcu/rp2040/shaping.hpp"

namespace phic::mcu::rp2040 {
namespace {

// What the DMA is allowed, on a bus that nothing else crowds. Our estimates, with room to spare.
constexpr Cycles dma_block_cycles = 24;
constexpr Cycles dma_word_cycles = 2;
constexpr Cycles ample_cover = 512;
constexpr std::size_t most_feeding_visits = 20'000'000;

// The least that the FIFO holds when the DMA has come to some point.
struct FifoCover {
  Cycles cycles = ample_cover;
  std::array<Cycles, pio_fifo_words> words{};  // the lengths of the last ones sent

  FifoCover or_else(FifoCover other) const {
    other.cycles = std::min(cycles, other.cycles);
    for (std::size_t index = 0; index < words.size(); ++index)
      other.words[index] = std::min(words[index], other.words[index]);
    return other;
  }
  bool operator==(const FifoCover&) const = default;
};

class FeedingCheck {
 public:
  FeedingCheck(const Design& design, const CpuClock& clock) : design_(design), clock_(clock) {}

  void check(const PioPlan& plan) {
    for (const PioCycle& cycle : plan.cycles) {
      span_ = design_.modes[cycle.mode].span;
      check_beats(cycle.score, first_beat(cycle.score));
    }
    check_beats(plan.startup.score, nullptr);

    FifoCover full;  // the state machine waits for that
    full.words.fill(ample_cover);
    settled(play(plan.startup.score, full), [&](const FifoCover& entry) {
      FifoCover least = entry;
      for (const PioCycle& cycle : plan.cycles) {
        span_ = design_.modes[cycle.mode].span;
        least = least.or_else(start_block(play(cycle.score, entry)));
      }
      return least;
    });
  }

 private:
  static const Beat* first_beat(const Score& score) {
    if (score.empty() || score.front().kind == Passage::Kind::arm) return nullptr;
    return score.front().is_beat() ? &score.front().beat : first_beat(score.front().body);
  }

  // `after` is the beat that follows the score, if that is known.
  void check_beats(const Score& score, const Beat* after) const {
    for (std::size_t index = 0; index < score.size(); ++index) {
      const Passage& passage = score[index];
      check_beats(passage.body, first_beat(passage.body));
      if (!passage.is_beat() || passage.beat.cycles >= shortest_pio_beat) continue;
      const bool last = index + 1 == score.size();
      refuse_beat(passage.beat, last                         ? after
                                : score[index + 1].is_beat() ? &score[index + 1].beat
                                                             : first_beat(score[index + 1].body));
    }
  }

  [[noreturn]] void refuse_beat(const Beat& beat, const Beat* next) const {
    Crowding crowding{beat.cycles, shortest_pio_beat, "RP2040's state machine", ""};
    if (beat.changes != 0 && next != nullptr && next->changes != 0)
      throw edges_too_close(design_, clock_, beat, *next, crowding);
    const Beat* named = beat.changes != 0 ? &beat : next != nullptr && next->changes != 0 ? next : nullptr;
    if (named == nullptr)
      throw stretch_too_short("a hold at the start or end of a loop or cycle", span_, clock_, crowding);
    const NamedEdge edge = name_edge(design_, *named);
    throw stretch_too_short(
        fmt::format("the time between {} and the start or end of a loop or cycle", edge.text), edge.span,
        clock_, crowding);
  }

  // The least cover at the head of a loop, after any number of passes.
  template <typename Pass>
  static FifoCover settled(FifoCover cover, const Pass& pass) {
    for (FifoCover next = cover.or_else(pass(cover)); next != cover; next = cover.or_else(pass(cover)))
      cover = next;
    return cover;
  }

  FifoCover play(const Score& score, FifoCover cover) {
    bool in_segment = false;
    for (const Passage& passage : score) {
      if (passage.kind != Passage::Kind::loop && !(in_segment && passage.is_beat()))
        cover = start_block(cover);
      if (passage.is_beat()) cover = send(passage.beat, cover);
      if (passage.kind == Passage::Kind::loop) cover = play_loop(passage, cover);
      in_segment = passage.is_beat();
    }
    return cover;
  }

  FifoCover play_loop(const Passage& loop, const FifoCover& entry) {
    if (loop.count.kind == Count::Kind::trigger) {
      const auto test = [&](const FifoCover& cover) { return start_block(start_block(cover)); };
      const auto pass = [&](const FifoCover& cover) { return test(play(loop.body, cover)); };
      return settled(loop.fewest == 0 ? test(start_block(entry)) : pass(entry), pass);
    }
    const bool ring = is_ring(loop);
    const auto pass = [&](FifoCover cover) {
      if (!ring) return play(loop.body, cover);
      for (const Passage& passage : loop.body) cover = send(passage.beat, cover);
      return cover;
    };
    FifoCover cover = pass(ring ? start_block(entry) : entry);
    FifoCover least = loop.fewest == 0 ? entry.or_else(cover) : cover;
    for (std::int64_t passes = 2; passes <= loop.most; ++passes) {
      const FifoCover next = pass(cover);
      least = passes <= loop.fewest ? next : least.or_else(next);
      if (next == cover) break;
      cover = next;
    }
    return least;
  }

  FifoCover send(const Beat& beat, FifoCover cover) {
    if (++visits_ > most_feeding_visits) throw ScoreTooLarge{};
    if (beat.changes != 0) edge_ = &beat;
    std::shift_left(cover.words.begin(), cover.words.end(), 1);
    cover.words.back() = std::min(beat.cycles, ample_cover);
    cover.cycles = std::min({cover.cycles + cover.words.back() - dma_word_cycles, ample_cover,
                             std::accumulate(cover.words.begin(), cover.words.end(), Cycles{0})});
    return cover;
  }

  FifoCover start_block(FifoCover cover) const {
    cover.cycles -= dma_block_cycles;
    if (cover.cycles >= 0) return cover;
    const NamedEdge edge =
        edge_ != nullptr ? name_edge(design_, *edge_) : NamedEdge{"this mode's loops", span_};
    throw DesignError(Diagnostic{
        .rule = "target",
        .message = fmt::format(
            "the states near {} are so short that the RP2040's DMA could be {} late with the next segment",
            edge.text, clock_.describe(-cover.cycles)),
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
  const Beat* edge_ = nullptr;
  std::size_t visits_ = 0;
};

}  // namespace

void check_pio_feeding(const Design& design, const CpuClock& clock, const PioPlan& plan) {
  FeedingCheck(design, clock).check(plan);
}

}  // namespace phic::mcu::rp2040
