#include "backends/fpga/tables/spread.hpp"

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
std::size_t split_row(LooseRows& loose, std::size_t row, Ticks ticks) {
  TableRow rest = loose.rows[row];
  rest.state.ticks -= ticks;
  const std::size_t second = loose.add_beside(row, rest);
  loose.rows[row] = plain_row(rest, second);
  loose.rows[row].state.ticks = ticks;
  return second;
}

// The most exits in a row, and whether a row that takes the inputs has any.
std::pair<std::size_t, bool> exit_burden(const LooseRows& loose, bool has_inputs) {
  std::size_t exits = 0;
  for (const TableRow& row : loose.rows) exits = std::max(exits, row.exits.size());
  return {exits, has_inputs && has_exit_at_end(loose.rows)};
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

void move_exits(LooseRows& loose, std::size_t row, std::ptrdiff_t kept, std::size_t earlier) {
  std::vector<RowExit>& exits = loose.rows[row].exits;
  std::vector<RowExit> moved(exits.begin(), exits.end() - kept);
  exits.erase(exits.begin(), exits.end() - kept);
  for (RowExit& exit : moved) {
    const Condition loop = *exit.needs.begin();
    if (loop.kind == Condition::Kind::fixed_loop) {
      loose.rows[earlier].counts.insert(loose.rows[row].counts.extract(loop.index));
    }
    exit.target = loose.add_beside(row, plain_row(loose.rows[row], exit.target));
  }
  loose.rows[earlier].exits = moved;
}

// For each row, the one row that leads to it, if there is just one and it has no choice.
std::vector<std::optional<std::size_t>> plain_predecessors(const LooseRows& loose,
                                                           const std::vector<std::size_t>& roots) {
  std::vector<int> ways_in(loose.rows.size());
  for (const std::size_t root : roots) ++ways_in[root];
  for (const TableRow& row : loose.rows)
    for_each_address(row, [&](std::size_t target) { ++ways_in[target]; });
  std::vector<std::optional<std::size_t>> predecessors(loose.rows.size());
  for (std::size_t address = 0; address < loose.rows.size(); ++address) {
    const TableRow& row = loose.rows[address];
    const bool is_plain = row.exits.empty() && !row.ends && !row.returns && !row.calls;
    if (is_plain && ways_in[row.next] == 1) predecessors[row.next] = address;
  }
  return predecessors;
}

}  // namespace

void spread_exits(LooseRows& loose, const std::vector<std::size_t>& roots, bool has_inputs) {
  LooseRows spread = loose;
  const std::vector<std::optional<std::size_t>> predecessors = plain_predecessors(loose, roots);
  for (std::size_t first = 0; first < loose.rows.size(); ++first) {
    std::ptrdiff_t kept = has_inputs && loose.rows[first].ends ? 0 : 1;
    for (std::size_t row = first; can_decide_early(spread.rows[row], kept); kept = 1) {
      const Ticks ticks = spread.rows[row].state.ticks;
      const std::optional<std::size_t> earlier = ticks > 1 ? row : predecessors[row];
      if (!earlier) break;
      move_exits(spread, ticks > 1 ? split_row(spread, row, ticks - 1) : row, kept, *earlier);
      row = *earlier;
    }
  }
  if (exit_burden(spread, has_inputs) < exit_burden(loose, has_inputs)) loose = std::move(spread);
}

void split_off_sampling_ticks(LooseRows& loose, bool samples) {
  for (std::size_t address = 0, count = loose.rows.size(); address < count; ++address) {
    const TableRow& row = loose.rows[address];
    const bool reads_ports = (samples && row.ends) || std::ranges::any_of(row.exits, waits_for_trigger);
    if (reads_ports && row.state.ticks > 1) split_row(loose, address, row.state.ticks - 1);
  }
}

}  // namespace phic::fpga::tables
