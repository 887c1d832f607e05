#include "backends/mcu/score.hpp"

#include <algorithm>

namespace phic::mcu {
namespace {

constexpr Cycles most_beat_cycles = Cycles{1} << 61;
constexpr std::size_t most_rotated_passages = 100'000;

std::size_t count_passages(const Score& score) {
  std::size_t count = score.size();
  for (const Passage& passage : score) count += count_passages(passage.body);
  return count;
}

Cycles last_beat_cycles(const Score& score) {
  const Passage& last = score.back();
  return last.kind == Passage::Kind::loop ? last_beat_cycles(last.body) : last.beat.cycles;
}

// The cycles that a loop would have for its branch if its body began at `cut`.
Cycles room_before(const Score& body, std::size_t cut) {
  constexpr Cycles loop_entry = 4;
  const Passage& before = cut == 0 ? body.back() : body[cut - 1];
  if (!before.is_beat() || body[cut].is_hold()) return -loop_entry;
  const Cycles joined = cut == 1 && before.is_hold() ? body.back().beat.cycles : 0;
  return before.beat.cycles + joined - (body[cut].is_beat() ? 0 : loop_entry);
}

// (A B) n times is A, then (B A) n - 1 times, then B.
void append_rotated(Score& score, Passage loop) {
  const Score& body = loop.body;
  std::size_t best = 0;
  for (std::size_t cut = 1; cut < body.size(); ++cut) {
    if (room_before(body, cut) > room_before(body, best)) best = cut;
  }
  const Score head(body.begin(), body.begin() + static_cast<std::ptrdiff_t>(best));
  const Score tail(body.begin() + static_cast<std::ptrdiff_t>(best), body.end());
  loop.body = tail;
  append_score(loop.body, head);
  loop.drop_pass();
  append_score(score, head);
  append_loop(score, std::move(loop));
  append_score(score, tail);
}

}  // namespace

Cycles cycles_times(Cycles cycles, std::int64_t times) {
  if (times > 0 && cycles > most_beat_cycles / times) throw ScoreTooLarge{};
  return cycles * times;
}

void append_passage(Score& score, Passage passage) {
  if (passage.is_hold() && !score.empty() && score.back().is_beat()) {
    score.back().beat.cycles = cycles_times(score.back().beat.cycles + passage.beat.cycles, 1);
  } else {
    score.push_back(std::move(passage));
  }
}

void append_score(Score& score, const Score& more) {
  for (const Passage& passage : more) append_passage(score, passage);
}

void append_loop(Score& score, Passage loop) {
  const std::int64_t times = loop.most;
  Score& body = loop.body;
  if (loop.fewest != times) {
    score.push_back(std::move(loop));
  } else if (times == 1) {
    append_score(score, body);
  } else if (body.size() == 1 && body.front().is_hold()) {
    body.front().beat.cycles = cycles_times(body.front().beat.cycles, times);
    append_score(score, body);
  } else if (body.size() == 1 && body.front().is_fixed_loop()) {
    score.push_back(fixed_loop_of(std::move(body.front().body), cycles_times(body.front().most, times)));
  } else {
    score.push_back(fixed_loop_of(std::move(body), times));
  }
}

Passage fixed_loop_of(Score body, std::int64_t times) {
  return {.kind = Passage::Kind::loop,
          .count = {.times = times},
          .fewest = times,
          .most = times,
          .body = std::move(body)};
}

void Passage::drop_pass() {
  if (count.kind == Count::Kind::input) --count.offset;
  --fewest;
  --most;
}

Score with_loops_rotated(const Score& score, Cycles enough) {
  Score result;
  std::size_t passages = 0;
  for (Passage passage : score) {
    passage.body = with_loops_rotated(passage.body, enough);
    passages += count_passages(passage.body);
    if (passages > most_rotated_passages) throw ScoreTooLarge{};
    if (passage.fewest >= 2 && last_beat_cycles(passage.body) < enough) {
      append_rotated(result, std::move(passage));
    } else {
      append_passage(result, std::move(passage));
    }
  }
  return result;
}

}  // namespace phic::mcu
