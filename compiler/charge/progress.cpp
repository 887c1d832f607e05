#include "compiler/charge/progress.hpp"

#include <algorithm>
#include <limits>

namespace phic::charge {
namespace {

template <typename State, typename Visit>
void for_each_load(State& state, const Visit& visit) {
  for (auto& each : state.registers) {
    for (auto& load : each.gates) visit(load);
    if (each.line) visit(each.line->load);
  }
}

// The numbers that may change from line to line.
std::vector<std::int64_t*> counters_of(ChargeState& state) {
  std::vector<std::int64_t*> counters;
  for (PacketColumn& train : state.trains)
    counters.insert(counters.end(), {&train.row, &train.packets, &train.front});
  for_each_load(state, [&](MergedRow& load) {
    if (load.rows > 0)
      counters.insert(counters.end(), {&load.rows, &load.claimed, &load.lowest, &load.highest});
  });
  return counters;
}

// What each counter gains, if nothing else differs.
std::optional<std::vector<std::int64_t>> steps_between(ChargeState from, ChargeState& to) {
  const std::vector<std::int64_t*> before = counters_of(from);
  const std::vector<std::int64_t*> after = counters_of(to);
  if (before.size() != after.size()) return std::nullopt;
  std::vector<std::int64_t> steps;
  for (std::size_t index = 0; index < before.size(); ++index) {
    steps.push_back(*after[index] - *before[index]);
    *before[index] = *after[index];
  }
  return from == to ? std::optional(steps) : std::nullopt;
}

// All that the flow and the ledger compare with each other, in three units.
struct Landmarks {
  std::vector<std::int64_t> rows;
  std::vector<std::int64_t> electrodes;
  std::vector<std::int64_t> counts;

  Landmarks(const SensorGraph& graph, const Ledger& ledger, const ChargeState& state)
      : rows{0,
             graph.structure->rows.picture,
             ledger.claimed_rows().first,
             ledger.claimed_rows().last,
             ledger.lit_rows().first,
             ledger.lit_rows().last},
        counts{0, ledger.claim().bin_rows} {
    for (const SensorGraph::Section& section : graph.sections)
      electrodes.insert(electrodes.end(), {section.first, section.end(), section.dump_electrode});
    for (const PacketColumn& train : state.trains) {
      const std::int64_t span = train.packets * train.depth * graph.structure->rows_per_cell();
      rows.insert(rows.end(), {train.row, train.row + span});
      electrodes.insert(electrodes.end(),
                        {train.front, train.front + train.packets * graph.section_at(train.front).phases()});
    }
    for_each_load(state, [&](const MergedRow& load) {
      if (load.rows == 0) return;
      rows.insert(rows.end(), {load.lowest, load.highest});
      counts.insert(counts.end(), {load.rows, load.claimed});
    });
  }
};

// For how many passes the numbers that move at different rates stay this far apart, as they were in the last
// two.
std::int64_t passes_apart(const std::vector<std::int64_t>& before, const std::vector<std::int64_t>& now,
                          std::int64_t margin) {
  std::int64_t passes = std::numeric_limits<std::int64_t>::max();
  for (std::size_t a = 0; a < now.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const std::int64_t gap = now[a] - now[b];
      const std::int64_t rate = gap - (before[a] - before[b]);
      if (rate == 0) continue;
      if (std::abs(gap) <= margin + 2 * std::abs(rate)) return 0;
      if ((gap > 0) != (rate > 0)) passes = std::min(passes, (std::abs(gap) - margin) / std::abs(rate));
    }
  }
  return passes;
}

}  // namespace

// An edge moves a packet by less than a cell.
Progress::Progress(const SensorGraph& graph, const Ledger& ledger, const Script& body)
    : graph_(graph), ledger_(ledger) {
  margin_ += std::ranges::count_if(body.events, [](const Event& each) { return each.change.changed != 0; });
}

std::int64_t Progress::passes_alike(ChargeState first, ChargeState second, ChargeState third) {
  const auto steps = steps_between(second, third);
  if (!steps || steps != steps_between(std::move(first), second) ||
      std::ranges::count(*steps, 0) == std::ssize(*steps))
    return 0;
  steps_ = *steps;

  const Claim& claim = ledger_.claim();
  const Landmarks before(graph_, ledger_, second);
  const Landmarks now(graph_, ledger_, third);
  for (std::size_t index = 0; index < now.rows.size(); ++index) {
    if (claim.row_step > claim.bin_rows && (now.rows[index] - before.rows[index]) % claim.row_step != 0)
      return 0;
  }
  std::int64_t phases = 1;
  for (const SensorGraph::Section& section : graph_.sections) phases = std::max(phases, section.phases());
  std::int64_t depth = 1;
  for (const PacketColumn& train : third.trains) depth = std::max(depth, train.depth);
  const std::int64_t rows = margin_ * depth * graph_.structure->rows_per_cell();
  return std::min({passes_apart(before.rows, now.rows, rows),
                   passes_apart(before.electrodes, now.electrodes, margin_ * phases),
                   passes_apart(before.counts, now.counts, rows)});
}

void Progress::advance(ChargeState& state, std::int64_t passes) const {
  const std::vector<std::int64_t*> counters = counters_of(state);
  for (std::size_t index = 0; index < counters.size(); ++index) *counters[index] += passes * steps_[index];
}

}  // namespace phic::charge
