#include "compiler/checks/edge_summary.hpp"

#include <algorithm>

namespace phic::checks {

void EdgeSummary::add(Placed placed, bool paired, std::int64_t count) {
  if (!paired) {
    entries.push_back({nullptr, placed.context, 0, placed.tick, 1});
    return;
  }
  const Ticks distance = placed.position - tail.position;
  if (tail.context == nullptr) {
    head = placed;
  } else if (trail.size() < history && !is_from_beginning) {
    lead.push_back(placed);
  } else {
    entries.push_back({tail.context, placed.context, distance, tail.tick, count, trail});
  }
  remember(trail, tail.context, distance, history);
  tail = placed;
}

void EdgeSummary::join(const EdgeSummary& next, Ticks tick, std::int64_t position, std::int64_t count) {
  const auto moved = [&](Placed placed) {
    return Placed{placed.context, tick + placed.tick, position + placed.position};
  };
  add(moved(next.head), true, count);
  for (const Placed placed : next.lead) add(moved(placed), true, count);
  if (next.has_own_trail()) trail = next.trail;
  tail = moved(next.tail);
}

void EdgeSummary::append(const EdgeSummary& next, std::int64_t times) {
  history = std::max(history, next.history);
  for (Entry entry : next.entries) {
    entry.first += ticks;
    entry.count *= times;
    entries.push_back(entry);
  }
  distinct = std::max(distinct, next.distinct);
  if (next.head.context != nullptr) {
    // Once the history holds nothing from before the first pass, the passes that are left are alike.
    const auto alike = static_cast<std::int64_t>(history / (next.lead.size() + 1)) + 1;
    for (std::int64_t pass = 0; pass < times && pass <= alike; ++pass)
      join(next, ticks + pass * next.ticks, length + pass * next.length, pass == alike ? times - pass : 1);
    tail.tick = ticks + (times - 1) * next.ticks + next.tail.tick;
    tail.position = length + (times - 1) * next.length + next.tail.position;
  }
  ticks += times * next.ticks;
  length += times * next.length;
}

void EdgeSummary::compact() {
  std::ranges::sort(entries, {}, &Entry::key);
  std::size_t kept = 0;
  for (const Entry& entry : entries) {
    if (kept > 0 && entries[kept - 1].key() == entry.key()) {
      entries[kept - 1].first = std::min(entries[kept - 1].first, entry.first);
      entries[kept - 1].count += entry.count;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
  distinct = kept;
}

void EdgeSummary::compact_if_worthwhile() {
  constexpr std::size_t few = 8;
  if (entries.size() > 2 * distinct + few) compact();
}

}  // namespace phic::checks
