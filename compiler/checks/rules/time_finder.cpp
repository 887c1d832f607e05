#include "compiler/checks/rules/time_finder.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <tuple>

#include "compiler/limits.hpp"

namespace phic::checks {
namespace {

namespace edge_role {
constexpr int from = 1;
constexpr int to = 2;
constexpr int other_from = 4;
constexpr int other_to = 8;
constexpr int period = 16;
constexpr int unless = 32;
}  // namespace edge_role

}  // namespace

// For the time that starts at one edge of a run.
class TimeFinder::Search {
 public:
  Search(const TimeFinder& finder, const EdgeRun& run, std::size_t start)
      : row_(finder.row_),
        run_(run),
        start_(start),
        earliest_(start - std::min(start, finder.sight_)),
        sees_beginning_(start < finder.sight_),
        needed_(start) {}

  // Empty if the limit does not apply there.
  std::optional<Found> find() {
    const std::optional<std::size_t> end = row_.time.is_edge ? start_ : next(edge_role::to, start_);
    if (!end) {
      const bool matters = row_.kind == RelativeLimit::Kind::equal ? !is_excepted({start_, size() - 1})
                                                                   : row_.range.max.has_value();
      return matters && !run_.is_last ? std::optional(Found{}) : std::nullopt;
    }
    // The gap from one play of a block to the next is not one of its periods.
    if (row_.time.from == row_.time.to && run_.edges[*end]->edge().in_block != load::InBlock::yes)
      return std::nullopt;
    Found found{.time = Stretch{start_, *end}};
    const bool applies = row_.kind == RelativeLimit::Kind::equal
                             ? find_time_before(found)
                             : (!row_.other || find_other(found)) && (!row_.running || find_periods(found));
    return applies ? std::optional(found) : std::nullopt;
  }

  // The last edge that find() looked at; the size of the run if it wanted more.
  std::size_t needed() const { return needed_; }

 private:
  std::size_t size() const { return run_.edges.size(); }
  bool has(std::size_t edge, int role) const { return (run_.edges[edge]->tag & role) != 0; }

  std::optional<std::size_t> next(int role, std::size_t after) {
    std::size_t edge = after + 1;
    while (edge < size() && !has(edge, role)) ++edge;
    needed_ = std::max(needed_, edge);
    return edge < size() ? std::optional(edge) : std::nullopt;
  }

  std::optional<std::size_t> last(int role, std::size_t before) const {
    for (std::size_t edge = before; edge-- > earliest_;) {
      if (has(edge, role)) return edge;
    }
    return std::nullopt;
  }

  bool is_excepted(Stretch stretch) const {
    const std::optional<std::size_t> edge = last(edge_role::unless, stretch.last + 1);
    return edge && *edge > stretch.first;
  }

  // Each of these is false if the limit does not apply.
  bool find_time_before(Found& found) {
    const std::optional<std::size_t> first = last(edge_role::from, start_);
    const std::optional<std::size_t> end = first ? next(edge_role::to, *first) : std::nullopt;
    if (!first || !end || *end > start_) return false;
    if (row_.time.from == row_.time.to && run_.edges[*end]->edge().in_block != load::InBlock::yes)
      return false;
    found.other = {*first, *end};
    return !is_excepted(*found.other) && !is_excepted(*found.time);
  }

  bool find_other(Found& found) {
    const std::size_t end = found.time->last;
    const bool may_start_at_end = row_.time.is_edge || row_.other->is_edge;
    std::optional<std::size_t> first = last(edge_role::other_from, may_start_at_end ? end + 1 : end);
    if (row_.other->is_edge) {
      if (first) found.other = {*first, *first};
      return true;
    }
    if (!first) first = next(edge_role::other_from, may_start_at_end ? end : end - 1);
    if (!first) return true;
    if (const std::optional<std::size_t> other_end = next(edge_role::other_to, *first))
      found.other = {*first, *other_end};
    return found.other || !run_.is_last;
  }

  // Before its first period and after its last, a clock is at rest.
  bool find_periods(Found& found) {
    const std::optional<std::size_t> first = last(edge_role::period, start_ + 1);
    if (!first && sees_beginning_) return false;
    const std::optional<std::size_t> second = first ? next(edge_role::period, *first) : std::nullopt;
    if (!first || !second) {
      found.may_pause = true;
      return !run_.is_last;
    }
    found.period = {*first, *second};
    const std::optional<std::size_t> before = last(edge_role::period, *first);
    const std::optional<std::size_t> after = next(edge_role::period, *second);
    if (before) found.neighbours.push_back({*before, *first});
    if (after) found.neighbours.push_back({*second, *after});
    found.may_pause = (!before && !sees_beginning_) || (!after && !run_.is_last);
    return true;
  }

  const RelativeLimit& row_;
  const EdgeRun& run_;
  std::size_t start_;
  std::size_t earliest_;
  bool sees_beginning_;
  std::size_t needed_;
};

TimeFinder::TimeFinder(const Design& design, const RelativeLimit& row) : row_(row) {
  std::set<std::tuple<std::string, std::string, bool>> kinds;
  const auto add = [&](const EdgeOf& edge, int role) {
    roles_.emplace_back(NamedEdge(design, edge), role);
    if (edge.direction != Direction::falls) kinds.emplace(edge.pin, edge.level, true);
    if (edge.direction != Direction::rises) kinds.emplace(edge.pin, edge.level, false);
  };
  add(row.time.from, edge_role::from);
  add(row.time.to, edge_role::to);
  if (row.other) {
    add(row.other->from, edge_role::other_from);
    add(row.other->to, edge_role::other_to);
  }
  if (row.running) add(row.period, edge_role::period);
  if (row.unless) add(*row.unless, edge_role::unless);
  sight_ = limits::periods_in_sight * kinds.size();
}

std::vector<PinId> TimeFinder::pins() const {
  std::vector<PinId> all;
  for (const auto& [edge, role] : roles_) {
    if (std::ranges::count(all, edge.pin()) == 0) all.push_back(edge.pin());
  }
  return all;
}

int TimeFinder::tag(const load::PinEdge& edge) const {
  int bits = 0;
  for (const auto& [named, role] : roles_) {
    if (named.matches(edge) && (role != edge_role::from || edge.in_block != load::InBlock::no)) bits |= role;
  }
  return bits;
}

std::vector<TimeFinder::Found> TimeFinder::find(const EdgeRun& run) const {
  std::vector<Found> all;
  const std::size_t size = run.edges.size();
  for (std::size_t start = size - std::min(size, sight_ + 1); start < size; ++start) {
    if ((run.edges[start]->tag & edge_role::from) == 0) continue;
    Search search(*this, run, start);
    const std::optional<Found> found = search.find();
    const bool is_leaving = start + sight_ + 1 == size;
    const bool is_due =
        search.needed() == size ? is_leaving != run.is_last : search.needed() + 1 == size && !run.is_last;
    if (found && is_due) all.push_back(*found);
  }
  return all;
}

}  // namespace phic::checks
