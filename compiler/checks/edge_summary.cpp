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
    entries.push_back({tail.context, placed.context, placed.tick - tail.tick, tail.tick, 1});
  }
  tail = placed;
}

void EdgeSummary::add(const EdgeSummary& next, Ticks start, Ticks length, std::int64_t times) {
  for (Entry entry : next.entries) {
    entry.first += start;
    entry.count *= times;
    entries.push_back(entry);
  }
  distinct = std::max(distinct, next.distinct);
  if (next.head.context == nullptr) return;
  add({next.head.context, start + next.head.tick}, true);
  if (times > 1) {
    const Ticks distance = length + next.head.tick - next.tail.tick;
    entries.push_back({next.tail.context, next.head.context, distance, start + next.tail.tick, times - 1});
  }
  tail = {next.tail.context, start + (times - 1) * length + next.tail.tick};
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
