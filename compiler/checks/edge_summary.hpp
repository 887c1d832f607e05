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
    History history;

    auto key() const { return std::tie(distance, previous, current, history); }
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
  // For a monitor with a history: the edges after `head` that are in no entry for the same reason, and those
  // before `tail`.
  std::size_t history = 0;
  std::vector<Placed> lead;
  History trail;
  bool is_from_beginning = false;  // so a short history is all that there is, and `lead` stays empty

  void add(Placed placed, bool paired, std::int64_t count = 1);
  // Adds those edges of a stretch that are in none of its entries, and goes on from its tail.
  void join(const EdgeSummary& next, Ticks tick, std::int64_t position, std::int64_t count = 1);
  void append(const EdgeSummary& next, std::int64_t times = 1);
  // Makes one entry of equal ones.
  void compact();
  // The same, once enough have been added for that to pay.
  void compact_if_worthwhile();

  // Whether `trail` is whole, whatever came before the stretch.
  bool has_own_trail() const { return lead.size() == history; }
  // Roughly what its entries hold.
  std::size_t bytes() const {
    return entries.capacity() * (sizeof(Entry) + history * sizeof(History::value_type));
  }

  std::size_t distinct = 0;  // at least so many entries differ
};

}  // namespace phic::checks
