#include "compiler/checks/edge_summary.hpp"

#include <algorithm>

namespace phic::checks {

void EdgeSummary::add(Placed placed, bool paired) {
  if (!paired) {
    entries.push_back({nullptr, placed.context, 0, placed.tick, 1});
    return;
  }
  if (tail.context == nullptr) {
    head = placed;
  } else {
    entries.push_back({tail.context, placed.context, placed.position - tail.position, tail.tick, 1});
  }
  tail = placed;
}

void EdgeSummary::append(const EdgeSummary& next, std::int64_t times) {
  const auto in_pass = [&](Placed placed, std::int64_t pass) {
    return Placed{placed.context, ticks + pass * next.ticks + placed.tick,
                  length + pass * next.length + placed.position};
  };
  for (Entry entry : next.entries) {
    entry.first += ticks;
    entry.count *= times;
    entries.push_back(entry);
  }
  distinct = std::max(distinct, next.distinct);
  if (next.head.context != nullptr) {
    add(in_pass(next.head, 0), true);
    if (times > 1) {
      const std::int64_t distance = next.length + next.head.position - next.tail.position;
      entries.push_back({next.tail.context, next.head.context, distance, ticks + next.tail.tick, times - 1});
    }
    tail = in_pass(next.tail, times - 1);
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
