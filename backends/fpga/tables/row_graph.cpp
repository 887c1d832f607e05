#include "backends/fpga/tables/row_graph.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/fpga/tables/exit_hoisting.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::fpga::tables {
namespace {

// An exit that needs all that an earlier one needs is never taken.
void add_unless_shadowed(std::vector<RowExit>& exits, const RowExit& exit) {
  const auto shadows = [&](const RowExit& earlier) {
    return std::ranges::includes(exit.needs, earlier.needs);
  };
  if (std::ranges::any_of(exits, shadows)) return;
  if (exits.size() == most_exits) {
    throw DesignError("too-large", {},
                      fmt::format("more than {} loops can end or be skipped between two ticks", most_exits),
                      "put a `hold 1 tick;` between some of the loops");
  }
  exits.push_back(exit);
}

std::vector<bool> rows_reached(const std::vector<TableRow>& rows, std::vector<std::size_t> waiting) {
  std::vector<bool> reached(rows.size());
  while (!waiting.empty()) {
    const std::size_t row = waiting.back();
    waiting.pop_back();
    if (!reached[row]) for_each_address(rows[row], [&](std::size_t target) { waiting.push_back(target); });
    reached[row] = true;
  }
  return reached;
}

}  // namespace

RowFragment RowGraph::add(const TableRow& row, const Conditions& known) {
  // finish() needs addresses too.
  constexpr std::size_t most_rows = std::size_t{1} << (most_address_bits - 2);
  if (rows_.size() == most_rows) {
    throw DesignError("too-large", {}, fmt::format("the table needs more than {} rows", most_rows));
  }
  rows_.push_back(row);
  known_.push_back(known);
  return {.starts = {{.target = rows_.size() - 1}}, .open = {rows_.size() - 1}};
}

bool RowGraph::connect(std::size_t row, RowExit exit) {
  std::erase_if(exit.needs, [&](const Condition& each) { return known_[row].contains(each); });
  if (exit.needs.empty()) {
    rows_[row].next = exit.target;
    return false;
  }
  add_unless_shadowed(rows_[row].exits, exit);
  return true;
}

void RowGraph::extend(RowFragment& fragment, const RowFragment& next) {
  std::erase_if(fragment.open, [&](std::size_t row) {
    return !std::ranges::all_of(next.starts, [&](const RowExit& start) { return connect(row, start); });
  });
  fragment.open.insert(fragment.open.end(), next.open.begin(), next.open.end());
  for (const RowExit& start : next.starts) add_unless_shadowed(fragment.starts, start);
  fragment.loop_counters = std::max(fragment.loop_counters, next.loop_counters);
  fragment.links = std::max(fragment.links, next.links);
}

void RowGraph::repeat(const RowFragment& body, Condition again) {
  for (RowExit start : body.starts) {
    start.needs.insert(again);
    for (const std::size_t row : body.open) connect(row, start);
  }
}

std::vector<TableRow> RowGraph::finish(const std::vector<std::size_t>& entry_rows, const Wiring& wiring) && {
  std::vector<std::size_t> roots = entry_rows;
  roots.push_back(0);
  UnplacedRows unplaced{.rows = std::move(rows_)};
  for (std::size_t row = 0; row < unplaced.rows.size(); ++row) unplaced.sort_keys.push_back(row);
  const bool has_inputs = !wiring.input_counters.empty();
  hoist_exits(unplaced, roots, has_inputs);
  split_off_sampling_ticks(unplaced, has_inputs || wiring.entries.size() > 1);

  std::vector<std::size_t> order = roots;
  const std::vector<bool> reached = rows_reached(unplaced.rows, roots);
  for (std::size_t row = 0; row < unplaced.rows.size(); ++row) {
    if (reached[row] && std::ranges::count(roots, row) == 0) order.push_back(row);
  }
  std::ranges::stable_sort(order.begin() + std::ssize(roots), order.end(), {},
                           [&](std::size_t row) { return unplaced.sort_keys[row]; });

  std::vector<TableRow> rows;
  std::vector<std::size_t> addresses(unplaced.rows.size());
  for (const std::size_t row : order) {
    addresses[row] = rows.size();
    rows.push_back(unplaced.rows[row]);
  }
  for (TableRow& row : rows) {
    for_each_address(row, [&](std::size_t& target) { target = addresses[target]; });
  }
  return rows;
}

}  // namespace phic::fpga::tables
