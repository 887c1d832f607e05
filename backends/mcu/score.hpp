#pragma once

#include <cstdint>
#include <vector>

#include "compiler/design/design.hpp"

// The waveform for players that count CPU cycles: calls are written out, a state ends only where a line may
// change, and each state knows the source of its edge.
namespace phic::mcu {

using Cycles = std::int64_t;

struct Beat {
  Word word = 0;     // 0 where `keep` is 1
  Word keep = 0;     // lines whose level depends on what played before
  Word changes = 0;  // lines that may change as it begins; none makes it a hold
  Cycles cycles = 0;
  const Node* step = nullptr;  // whose settings make the changes
};

struct Passage;
using Score = std::vector<Passage>;

struct Passage {
  enum class Kind {
    beat,
    arm,  // trigger `count.source` forgets what came before
    loop,
  };

  Kind kind = Kind::beat;
  Beat beat;
  Count count;
  // Passes. A trigger loop with `fewest` 0 looks at its trigger before its first pass too.
  std::int64_t fewest = 0;
  std::int64_t most = 0;
  Score body;  // never takes no time

  bool is_beat() const { return kind == Kind::beat; }
  bool is_hold() const { return is_beat() && beat.changes == 0; }
  bool is_fixed_loop() const { return kind == Kind::loop && count.kind == Count::Kind::fixed; }
  // For a loop of which one pass has been written out.
  void drop_pass();
};

// Thrown when a score outgrows anything that a microcontroller could hold.
struct ScoreTooLarge {};

// These keep a score short: a hold joins the beat before it, and a loop of one pass is written out.
void append_passage(Score& score, Passage passage);
void append_score(Score& score, const Score& more);
void append_loop(Score& score, Passage loop);

Passage fixed_loop_of(Score body, std::int64_t times);

// The same waveform with each counted loop begun after its longest beat, and one pass written out around it,
// so that no two loops start or end in the same beat. A loop with `enough` cycles at its seam is left alone.
Score with_loops_rotated(const Score& score, Cycles enough);

// Throws ScoreTooLarge on overflow.
Cycles cycles_times(Cycles cycles, std::int64_t times);

}  // namespace phic::mcu
