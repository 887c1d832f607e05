#include "compiler/charge/vertical_flow.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "compiler/charge/wells.hpp"

namespace phic::charge {
namespace {

void erase_empty_columns(std::vector<PacketColumn>& trains) {
  std::erase_if(trains, [](const PacketColumn& train) { return train.packets == 0; });
}

// The bits of a window that lie before bit `end`.
std::uint64_t bits_before(std::int64_t end) {
  return end >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << std::max<std::int64_t>(end, 0)) - 1;
}

}  // namespace

VerticalFlow::VerticalFlow(const SensorGraph& graph, Ledger& ledger, ChargeState& held)
    : graph_(graph),
      ledger_(ledger),
      held_(held),
      pitch_(graph.structure->rows_per_cell()),
      is_two_ended_(graph.is_two_ended()) {
  for (const SensorGraph::Section& section : graph.sections) {
    clocks_ |= section.pins;
    drains_ |= section.drain | section.dump;
  }
  for (const SensorGraph::Register& each : graph.registers) {
    if (!each.fed_by && !each.gates.empty()) first_gates_.at(each.at_last_end ? 1 : 0) = each.gates.front();
  }
}

bool VerticalFlow::is_near_join(std::int64_t electrode) const {
  for (std::size_t index = 1; index < graph_.sections.size(); ++index) {
    const SensorGraph::Section& upper = graph_.sections[index];
    if (std::abs(electrode - upper.first) <= upper.phases() + graph_.sections[index - 1].phases())
      return true;
  }
  return false;
}

std::int64_t VerticalFlow::last_front(const PacketColumn& train) const {
  return train.front + (train.packets - 1) * graph_.section_at(train.front).phases();
}

std::uint64_t VerticalFlow::window_at(std::int64_t electrode, PinMask high, std::uint64_t first_wells) const {
  const std::int64_t start = electrode - window_margin;
  const auto seen = [&](const SensorGraph::Section& section) {
    const std::int64_t place = (start - section.first) % section.phases();
    return (section.first == 0 ? first_wells : wells_of(section.cell, high)) >>
           (place < 0 ? place + section.phases() : place);
  };
  if (!is_near_join(electrode)) return seen(graph_.section_at(electrode));
  std::uint64_t window = 0;
  for (const SensorGraph::Section& section : graph_.sections) {
    const std::uint64_t earlier = section.first == 0 ? 0 : bits_before(section.first - start);
    window = (window & earlier) | (seen(section) & ~earlier);
  }
  return window;
}

std::vector<PacketColumn> VerticalFlow::land(std::int64_t row_of_cell, PinMask landing, PinMask high) const {
  const Structure::Extent& rows = graph_.structure->rows;
  const Claim::Window lit = ledger_.lit_rows();
  std::vector<PacketColumn> trains;
  std::int64_t cells_before = 0;
  for (const SensorGraph::Section& section : graph_.sections) {
    if (section.store) continue;
    const std::int64_t bottom = cells_before * pitch_ + row_of_cell - rows.lead();
    const std::int64_t skipped = (std::max<std::int64_t>(lit.first - bottom, 0) + pitch_ - 1) / pitch_;
    const std::int64_t end = std::min(section.cells, (lit.last - bottom + pitch_) / pitch_);
    cells_before += section.cells;
    if (end <= skipped) continue;
    const PinMask under = landing != 0 ? landing : ((high & section.pins) != 0 ? high : section.pins);
    std::int64_t home = section.phases() - 1;
    while ((section.cell[static_cast<std::size_t>(home)] & under) == 0) --home;
    trains.push_back({.row = bottom + skipped * pitch_,
                      .packets = end - skipped,
                      .front = section.first + skipped * section.phases() + home});
  }
  if (graph_.is_two_phase()) return trains;
  peel(trains);
  for (PacketColumn& train : trains) {
    settle(train, high, wells_of(graph_.sections.front().cell, high));
    train.retreat = 0;
  }
  coalesce(trains);
  return trains;
}

// From the front.
PacketColumn VerticalFlow::take_packets(PacketColumn& train, std::int64_t packets) const {
  PacketColumn taken = train;
  taken.packets = packets;
  train.row += packets * train.depth * pitch_;
  train.front += packets * graph_.section_at(train.front).phases();
  train.packets -= packets;
  return taken;
}

void VerticalFlow::peel(std::vector<PacketColumn>& trains) const {
  if (graph_.sections.size() == 1) return;
  for (std::size_t index = 0; index < trains.size(); ++index) {
    PacketColumn& train = trains[index];
    if (train.packets < 2) continue;
    // The longer part goes to the end of the list, where it is peeled further.
    if (is_near_join(train.front)) {
      const PacketColumn first = take_packets(train, 1);
      trains.push_back(std::exchange(train, first));
    } else if (is_near_join(last_front(train))) {
      trains.push_back(take_packets(train, train.packets - 1));
    }
  }
}

// A section that shifts against a still one piles its rows up in that one's first well.
void VerticalFlow::pile_up(std::vector<PacketColumn>& trains, const Moment& moment) const {
  std::ranges::sort(trains, {}, [](const PacketColumn& each) { return std::tuple(each.front, each.row); });
  for (auto lower = trains.begin(); lower != trains.end(); ++lower) {
    for (auto upper = lower + 1; upper != trains.end() && upper->front == lower->front; ++upper) {
      if (lower->packets != 1 || upper->packets != 1 || lower->leftover != upper->leftover ||
          (!lower->leftover && upper->row != lower->row + lower->depth * pitch_))
        continue;
      upper->packets = 0;
      if (lower->leftover) continue;
      if (lower->depth <= ledger_.claim().bin_rows) lower->merged.value = moment;
      lower->depth += upper->depth;
      lower->split = lower->split || upper->split;
      const bool is_head_on =
          lower->retreat >= 2 * graph_.section_at(lower->front).phases() && upper->retreat == 0;
      if (is_head_on && lower->depth > ledger_.claim().bin_rows) lower->ruin = FaultKind::backwards;
    }
  }
  erase_empty_columns(trains);
}

void VerticalFlow::coalesce(std::vector<PacketColumn>& trains) const {
  if (graph_.sections.size() == 1) return;
  std::ranges::stable_sort(trains, {}, &PacketColumn::front);
  const auto shape = [](const PacketColumn& each) {
    return std::tuple(each.depth, each.width, each.leftover, each.split, each.ruin);
  };
  for (auto train = trains.begin(); train != trains.end(); ++train) {
    const SensorGraph::Section& section = graph_.section_at(train->front);
    for (auto next = train + 1; train->packets > 0 && next != trains.end(); ++next) {
      const std::int64_t end = train->front + train->packets * section.phases();
      if (next->front > end || next->front >= section.end()) break;
      if (next->front < end || shape(*next) != shape(*train) ||
          next->row != train->row + train->packets * train->depth * pitch_)
        continue;
      train->packets += std::exchange(next->packets, 0);
      train->retreat = std::max(train->retreat, next->retreat);
    }
  }
  erase_empty_columns(trains);
}

void VerticalFlow::settle(PacketColumn& train, PinMask high, std::uint64_t first_wells) const {
  const std::uint64_t window = window_at(train.front, high, first_wells);
  const std::int64_t phases = graph_.section_at(train.front).phases();
  // The barriers are built in, so a packet moves only when the electrode ahead is the deeper one.
  if (phases == 2) {
    if ((window >> (window_margin - 1) & 3U) == 1) --train.front;
    return;
  }
  const Settled settled = settle_packet(window, train.width);
  train.ruin = settled.fault;
  if (settled.width == 0) return;
  train.retreat = std::clamp<std::int64_t>(
      train.retreat + 2 * std::int64_t{settled.moved} + settled.width - train.width, 0, 4 * phases);
  train.front += settled.moved;
  train.width = settled.width;
  // Less than a cell is how fields are summed and wells narrowed.
  if (!train.ruin && !is_two_ended_ && train.retreat >= 2 * phases) train.ruin = FaultKind::backwards;
}

void VerticalFlow::shift(const Switch& change, const Moment& moment) {
  std::vector<PacketColumn>& trains = held_.trains;
  peel(trains);
  for (PacketColumn& train : trains) {
    settle(train, change.high, change.wells);
    if (!train.ruin && (train.front + train.width <= 0 ||
                        (is_two_ended_ && last_front(train) >= graph_.sections.back().end())))
      train.ruin = FaultKind::blocked;
    if ((change.shallow & graph_.section_at(train.front).pins) != 0 && !train.leftover)
      ledger_.note_shallow_well(held_.field.value,
                                {moment.on(moment.pins & change.shallow), change.depth.value});
  }
  if (graph_.sections.size() > 1) pile_up(trains, moment);
  coalesce(trains);
  report_ruins(moment);
  mark_merges(moment);
}

void VerticalFlow::report_ruins(const Moment& moment) {
  bool is_lost = false;
  for (PacketColumn& train : held_.trains) {
    if (!train.ruin) continue;
    const FaultKind kind = *std::exchange(train.ruin, std::nullopt);
    const std::int64_t rows = train.packets * train.depth;
    const PinMask own = moment.pins & graph_.section_at(train.front).pins;
    // Buffer rows that trail the picture may be left to anything.
    if (train.row < graph_.structure->rows.picture && train.row + (rows - 1) * pitch_ >= 0) {
      ledger_.add_fault(held_.field.value, {.kind = kind,
                                            .moment = own != 0 ? moment.on(own) : moment,
                                            .rows = rows,
                                            .first_row = std::max<std::int64_t>(train.row, 0),
                                            .last_row = graph_.structure->rows.picture - 1});
      held_.spoilt = graph_.lit != 0;
    }
    train.split = true;
    if (kind != FaultKind::split) train.packets = 0;
    is_lost = true;
  }
  if (is_lost) erase_empty_columns(held_.trains);
}

// Between the rows of one cell.
void VerticalFlow::mark_merges(const Moment& moment) {
  if (pitch_ == 1) return;
  for (PacketColumn& train : held_.trains) {
    if (train.leftover || train.merged.value) continue;
    for (const PacketColumn& other : held_.trains) {
      const bool shares = (train.front - other.front) % graph_.section_at(train.front).phases() == 0 &&
                          other.front <= last_front(train) && train.front <= last_front(other);
      if (&other != &train && !other.leftover && shares) train.merged.value = moment;
    }
  }
}

bool VerticalFlow::is_last_to_leave(const PacketColumn& train) const {
  const std::int64_t reach = 2 * graph_.section_at(train.front).phases();
  return train.packets == 1 && std::ranges::none_of(held_.trains, [&](const PacketColumn& other) {
           return &other != &train && other.packets > 0 && (other.row - train.row) % pitch_ == 0 &&
                  other.front <= train.front + reach && last_front(other) >= train.front - reach;
         });
}

// A packet leaves as soon as it touches the last electrode, if what lies beyond is open. With two phases, it
// leaves once that electrode is low.
MergedRow VerticalFlow::unload(bool at_last_end, PinMask high, const Moment& moment) {
  const PinMask gate = first_gates_.at(at_last_end ? 1 : 0);
  if (gate != 0 && (high & gate) == 0) return {};
  if (graph_.is_two_phase() && (high & graph_.sections.front().cell.front()) != 0) return {};
  MergedRow load;
  for (PacketColumn& train : held_.trains) {
    if (at_last_end ? last_front(train) + train.width < graph_.sections.back().end() : train.front > 0)
      continue;
    const std::int64_t lowest = train.row + (at_last_end ? (train.packets - 1) * train.depth * pitch_ : 0);
    MergedRow packet{.rows = train.depth,
                     .lowest = lowest,
                     .highest = lowest + (train.depth - 1) * pitch_,
                     .leftover = train.leftover || train.split,
                     .field = held_.field,
                     .merged = train.merged};
    for (std::int64_t row = lowest; row <= packet.highest && !packet.leftover; row += pitch_)
      packet.claimed += ledger_.claims_row(row) ? 1 : 0;
    packet.leads = packet.claimed > 0 && std::exchange(held_.awaits_lead, false);
    packet.trails = is_two_ended_ && !ledger_.claim().drift_scan && is_last_to_leave(train);
    held_.rows_left = held_.rows_left || !train.leftover;
    load.add(packet, train.merged.value.value_or(moment), ledger_.claim().bin_rows);
    // In a drift scan more rows always follow, and the picture's last stands for them.
    if (ledger_.claim().drift_scan && is_last_to_leave(train)) {
      train.front += (at_last_end ? -1 : 1) * graph_.section_at(train.front).phases();
    } else if (at_last_end) {
      --train.packets;
    } else {
      take_packets(train, 1);
    }
  }
  if (load.rows > 0) erase_empty_columns(held_.trains);
  return load;
}

void VerticalFlow::drain(PinMask high, const Moment& moment) {
  for (const SensorGraph::Section& section : graph_.sections) {
    const PinMask open = high & (section.drain | section.dump);
    if (open == 0) continue;
    Losses losses(FaultKind::dumped, moment.on(open));
    std::vector<PacketColumn> spared;
    for (PacketColumn& train : held_.trains) {
      if (&graph_.section_at(train.front) != &section) continue;
      if ((open & section.drain) != 0) {
        count_rows(take_packets(train, train.packets), losses);
        continue;
      }
      const std::int64_t distance = section.dump_electrode - train.front;
      const std::int64_t before = distance / section.phases();
      if (distance < 0 || before >= train.packets || distance % section.phases() >= train.width) continue;
      if (before > 0) spared.push_back(take_packets(train, before));
      count_rows(take_packets(train, 1), losses);
    }
    erase_empty_columns(held_.trains);
    held_.trains.insert(held_.trains.end(), spared.begin(), spared.end());
    report(losses);
  }
}

std::array<MergedRow, 2> VerticalFlow::move(const Switch& change, const Moment& moment) {
  std::array<MergedRow, 2> leaving;
  if (held_.trains.empty()) return leaving;
  if (graph_.is_two_phase()) leaving[0] = unload(false, change.high, moment);
  if ((change.changed & clocks_) != 0) shift(change, moment);
  if ((change.high & drains_) != 0) drain(change.high, moment);
  if (!graph_.is_two_phase()) leaving[0] = unload(false, change.high, moment);
  if (is_two_ended_) leaving[1] = unload(true, change.high, moment);
  return leaving;
}

VerticalFlow::Losses::Losses(FaultKind kind, const Moment& moment)
    : faults{Fault{.kind = kind, .moment = moment}, Fault{.kind = kind, .moment = moment, .claimed = false}} {
}

void VerticalFlow::Losses::count(bool claimed, std::int64_t row, std::int64_t rows, std::int64_t shifts) {
  Fault& fault = faults.at(claimed ? 0 : 1);
  fault.first_row = fault.rows == 0 ? row : std::min(fault.first_row, row);
  fault.last_row = std::max(fault.last_row, row + rows - 1);
  fault.rows += rows;
  fault.amount = std::max(fault.amount, shifts);
}

void VerticalFlow::count_rows(const PacketColumn& train, Losses& losses) const {
  if (train.leftover) return;
  const SensorGraph::Section& own = graph_.section_at(train.front);
  std::int64_t cells = 0;
  std::int64_t cell = (train.front - own.first) / own.phases();
  for (const SensorGraph::Section& section : graph_.sections) {
    cells += section.cells;
    // A store has clocks of its own, so rows that are not yet in it only lack the shifts into it.
    cell += section.first < own.first && section.store == own.store ? section.cells : 0;
  }
  const bool heads_up = train.retreat >= 2 * own.phases();
  for (std::int64_t index = 0; index < train.packets * train.depth; ++index) {
    const std::int64_t row = train.row + index * pitch_;
    const std::int64_t place = cell + index / train.depth;
    if (row >= 0 && row < graph_.structure->rows.picture)
      losses.count(ledger_.claims_row(row), row, 1, heads_up ? cells - place : place + 1);
  }
}

void VerticalFlow::report(const Losses& losses) {
  for (const Fault& fault : losses.faults) {
    if (fault.rows > 0) ledger_.add_fault(held_.field.value, fault);
  }
  held_.spoilt = held_.spoilt || (graph_.lit != 0 && losses.faults[0].rows > 0);
}

}  // namespace phic::charge
