#pragma once

#include <tuple>
#include <vector>

#include "compiler/checks/monitor.hpp"

namespace phic::checks {

// The edges that a monitor selects in a stretch of waveform, summed up so that stretches can be joined and
// repeated by arithmetic. Ticks and positions count from the stretch's start. A position is a tick, or for a
// monitor that counts edges, the number of those that came before.
struct EdgeSummary {
  struct Entry {
    const EdgeContext* previous = nullptr;
    const EdgeContext* current = nullptr;
    Ticks distance = 0;
    Ticks first = 0;
    std::int64_t count = 0;

    auto key() const { return std::tie(distance, previous, current); }
  };

  struct Placed {
    const EdgeContext* context = nullptr;
    Ticks tick = 0;
    std::int64_t position = 0;
  };

  Ticks ticks = 0;
  std::int64_t length = 0;  // the position of its end
  std::vector<Entry> entries;
  // For pairs: the selected edges at the two ends. The first is in no entry, since what precedes it is not
  // known.
  Placed head;
  Placed tail;

  void add(Placed placed, bool paired);
  void append(const EdgeSummary& next, std::int64_t times = 1);
  // Makes one entry of equal ones.
  void compact();
  // The same, once enough have been added for that to pay.
  void compact_if_worthwhile();

  std::size_t distinct = 0;  // at least so many entries differ
};

}  // namespace phic::checks
