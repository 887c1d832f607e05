#include "compiler/charge/event.hpp"

#include <algorithm>

namespace phic::charge {
namespace {

bool fate_covers(const PixelFate& mine, PixelFate theirs) {
  theirs.drained = theirs.drained || mine.drained;
  return mine == theirs;
}

}  // namespace

void Track::append(const Track& later, Offset at, std::int64_t capacity) {
  if (later.advances && !advances) {
    advances = true;
    first_advance.value = at + later.first_advance.value;
  }
  if (pixels == capacity) return;
  if (later.upset && !upset)
    upset = {later.upset->kind, pixels + later.upset->after, {later.upset->moment.value.after(at)}};
  if (later.shallow && !shallow) shallow = {later.shallow->moment.after(at), later.shallow->depth};
  if (later.last) last = later.last;
  for (const PixelRun& run : later.runs) {
    const std::int64_t count = std::min(run.count, capacity - pixels);
    if (count == 0) return;
    if (runs.empty() || runs.back().before != run.before)
      runs.push_back({run.before, 0, {at + run.at.value}});
    runs.back().count += count;
    pixels += count;
  }
}

bool Track::covers(const Track& other) const {
  if (advances != other.advances || pixels != other.pixels || upset != other.upset ||
      shallow.has_value() != other.shallow.has_value() || last.has_value() != other.last.has_value() ||
      (last && !fate_covers(*last, *other.last)))
    return false;
  auto mine = runs.begin();
  std::int64_t mine_start = 0;
  std::int64_t end = 0;
  for (const PixelRun& theirs : other.runs) {
    end += theirs.count;
    while (mine_start < end) {
      if (!fate_covers(mine->before, theirs.before)) return false;
      if (mine_start + mine->count > end) break;
      mine_start += (mine++)->count;
    }
  }
  return true;
}

void Burst::append(const Burst& later, Offset at, std::int64_t capacity) {
  for (std::size_t index = 0; index < tracks.size(); ++index)
    tracks[index].append(later.tracks[index], at, capacity);
}

bool Event::covers(const Event& other) const {
  if (!burst || !other.burst) return !burst && !other.burst && change == other.change;
  return std::ranges::equal(burst->tracks, other.burst->tracks, &Track::covers);
}

}  // namespace phic::charge
