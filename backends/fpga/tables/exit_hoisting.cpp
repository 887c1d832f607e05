#include "backends/fpga/tables/exit_hoisting.hpp"

#include <algorithm>

namespace phic::fpga::tables {
namespace {

bool waits_for_trigger(const RowExit& exit) {
  return std::ranges::count(exit.needs, Condition::Kind::waiting, &Condition::kind) > 0;
}

TableRow plain_row(const TableRow& like, std::size_t next) {
  return {.state = like.state, .next = next, .listens = like.listens, .label = like.label};
}

// The row keeps its address and its first `ticks`. Returns the new row, which has the rest and the exits.
std::size_t split_row(UnplacedRows& unplaced, std::size_t row, Ticks ticks) {
  TableRow rest = unplaced.rows[row];
  rest.state.ticks -= ticks;
  const std::size_t second = unplaced.add_beside(row, rest);
  unplaced.rows[row] = plain_row(rest, second);
  unplaced.rows[row].state.ticks = ticks;
  return second;
}

// The most exits in a row, and whether a row that takes the inputs has any.
std::pair<std::size_t, bool> exit_cost(const UnplacedRows& unplaced, bool has_inputs) {
  std::size_t exits = 0;
  for (const TableRow& row : unplaced.rows) exits = std::max(exits, row.exits.size());
  return {exits, has_inputs && has_exit_at_end(unplaced.rows)};
}

// All exits but the last `kept` can be decided earlier, unless they read a trigger or count the same pass as
// one that stays.
bool can_decide_early(const TableRow& row, std::ptrdiff_t kept) {
  if (std::ssize(row.exits) <= kept || row.calls) return false;
  const Condition last = *row.exits.back().needs.begin();
  const bool last_counts = kept > 0 && last.kind != Condition::Kind::not_empty;
  return std::none_of(row.exits.begin(), row.exits.end() - kept, [&](const RowExit& exit) {
    return waits_for_trigger(exit) || (last_counts && exit.needs.contains(last));
  });
}

void move_exits(UnplacedRows& unplaced, std::size_t row, std::ptrdiff_t kept, std::size_t earlier) {
  std::vector<RowExit>& exits = unplaced.rows[row].exits;
  std::vector<RowExit> moved(exits.begin(), exits.end() - kept);
  exits.erase(exits.begin(), exits.end() - kept);
  for (RowExit& exit : moved) {
    const Condition loop = *exit.needs.begin();
    if (loop.kind == Condition::Kind::fixed_loop) {
      unplaced.rows[earlier].counts.insert(unplaced.rows[row].counts.extract(loop.index));
    }
    exit.target = unplaced.add_beside(row, plain_row(unplaced.rows[row], exit.target));
  }
  unplaced.rows[earlier].exits = moved;
}

// For each row, the one row that leads to it, if there is just one and it has no choice.
std::vector<std::optional<std::size_t>> plain_predecessors(const UnplacedRows& unplaced,
                                                           const std::vector<std::size_t>& roots) {
  std::vector<int> ways_in(unplaced.rows.size());
  for (const std::size_t root : roots) ++ways_in[root];
  for (const TableRow& row : unplaced.rows)
    for_each_address(row, [&](std::size_t target) { ++ways_in[target]; });
  std::vector<std::optional<std::size_t>> predecessors(unplaced.rows.size());
  for (std::size_t address = 0; address < unplaced.rows.size(); ++address) {
    const TableRow& row = unplaced.rows[address];
    const bool is_plain = row.exits.empty() && !row.ends && !row.returns && !row.calls;
    if (is_plain && ways_in[row.next] == 1) predecessors[row.next] = address;
  }
  return predecessors;
}

}  // namespace

void hoist_exits(UnplacedRows& unplaced, const std::vector<std::size_t>& roots, bool has_inputs) {
  UnplacedRows hoisted = unplaced;
  const std::vector<std::optional<std::size_t>> predecessors = plain_predecessors(unplaced, roots);
  for (std::size_t first = 0; first < unplaced.rows.size(); ++first) {
    std::ptrdiff_t kept = has_inputs && unplaced.rows[first].ends ? 0 : 1;
    for (std::size_t row = first; can_decide_early(hoisted.rows[row], kept); kept = 1) {
      const Ticks ticks = hoisted.rows[row].state.ticks;
      const std::optional<std::size_t> earlier = ticks > 1 ? row : predecessors[row];
      if (!earlier) break;
      move_exits(hoisted, ticks > 1 ? split_row(hoisted, row, ticks - 1) : row, kept, *earlier);
      row = *earlier;
    }
  }
  if (exit_cost(hoisted, has_inputs) < exit_cost(unplaced, has_inputs)) unplaced = std::move(hoisted);
}

void split_off_sampling_ticks(UnplacedRows& unplaced, bool samples) {
  for (std::size_t address = 0, count = unplaced.rows.size(); address < count; ++address) {
    const TableRow& row = unplaced.rows[address];
    const bool reads_ports = (samples && row.ends) || std::ranges::any_of(row.exits, waits_for_trigger);
    if (reads_ports && row.state.ticks > 1) split_row(unplaced, address, row.state.ticks - 1);
  }
}

}  // namespace phic::fpga::tables
