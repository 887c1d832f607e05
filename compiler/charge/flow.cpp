#include "compiler/charge/flow.hpp"

#include <algorithm>
#include <bit>

namespace phic::charge {
namespace {

// Moves a train into the wells that it now lies in or, failing that, beside.
std::optional<FaultKind> settle_train(PacketColumn& train, std::uint64_t wells, std::int64_t phases) {
  if (wells == ~std::uint64_t{0}) return FaultKind::flooded;
  // Bit `phases` of the window is the train's front, so that a whole cell shows on either side.
  const std::uint64_t window = wells >> (train.front + phases) % phases;
  const std::uint64_t packet = ((std::uint64_t{1} << train.width) - 1) << phases;
  std::uint64_t reached = window & packet;
  if (reached == 0) reached = window & (packet << 1 | packet >> 1);
  if (reached == 0) return FaultKind::no_well;

  const int inside = std::countr_zero(reached);
  const int first = inside + 1 - std::countl_one(window << (63 - inside));
  const int end = inside + std::countr_one(window >> inside);

  const std::int64_t moved = first - phases;
  train.retreat = std::max<std::int64_t>(train.retreat + 2 * moved + (end - first) - train.width, 0);
  train.front += moved;
  train.width = end - first;
  if (reached >> end != 0) return FaultKind::split;
  // Less than a cell is how fields are summed and wells narrowed.
  if (train.retreat >= 2 * phases) return FaultKind::backwards;
  return std::nullopt;
}

void add_load(MergedRow& load, const MergedRow& more, const Moment& moment) {
  if (more.rows == 0) return;
  if (load.rows == 0) {
    load = more;
    return;
  }
  if (load.claimed == 0) load.field = more.field;
  if (!load.merged.value) load.merged.value = more.merged.value.value_or(moment);
  load.rows += more.rows;
  load.claimed += more.claimed;
  load.lowest = std::min(load.lowest, more.lowest);
  load.highest = std::max(load.highest, more.highest);
  load.leftover = load.leftover || more.leftover;
  load.leads = load.leads || more.leads;
}

}  // namespace

Flow::Flow(const Electrodes& electrodes, Ledger& ledger)
    : electrodes_(electrodes), ledger_(ledger), stages_(electrodes.structure->columns.total()) {
  for (const auto& gates : electrodes.gates)
    held.registers.push_back({.gates = std::vector<MergedRow>(gates.size())});
}

bool Flow::empty() const {
  return held.trains.empty() && std::ranges::all_of(held.registers, [](const RegisterState& each) {
           return !each.line && each.residue == 0 &&
                  std::ranges::all_of(each.gates, [](const MergedRow& load) { return load.rows == 0; });
         });
}

std::int64_t Flow::pixels_left() const {
  std::int64_t pixels = 0;
  for (const RegisterState& each : held.registers)
    pixels = std::max(
        {pixels, each.residue, each.line ? std::max<std::int64_t>(stages_ - each.line->position, 1) : 0});
  return pixels;
}

void Flow::apply(const Event& event, const Moment& moment) {
  if (event.burst) {
    for (std::size_t index = 0; index < held.registers.size(); ++index) clock(index, *event.burst, moment);
    return;
  }
  const Switch& change = event.change;
  for (std::size_t gate = 0; change.reads >> gate != 0; ++gate) {
    if ((change.reads >> gate & 1U) == 0) continue;
    const Moment pulse{moment.cycle, moment.tick, electrodes_.read_gates[gate].pins};
    ledger_.note_pulse(gate, change.drained, pulse);
    if (!change.drained) read(gate, change.wells_before, pulse);
  }
  const Moment edge{moment.cycle, moment.tick, change.changed};
  move_trains(change, edge);
  pass_gates(0, unload_trains(change, edge), change, edge);
  for (std::size_t into = 1; into < held.registers.size(); ++into) {
    pass_gates(into, cross_from(into - 1, change, edge), change, edge);
  }
}

void Flow::read(std::size_t gate, std::uint64_t wells, const Moment& moment) {
  const std::int64_t pitch = electrodes_.rows_per_cell();
  PacketColumn train;
  while (electrodes_.gate_of_row(train.row) != gate) ++train.row;
  train.packets = (electrodes_.structure->rows.picture - train.row + pitch - 1) / pitch;
  train.front = electrodes_.home_of_row(train.row);
  const std::optional<FaultKind> fault = settle_train(train, wells, electrodes_.phases());
  train.retreat = 0;

  // A second pulse before the charge has moved away only prolongs the first.
  const auto is_unmoved = [&](const PacketColumn& each) {
    return !each.leftover && each.row == train.row && each.front == train.front;
  };
  if (std::ranges::any_of(held.trains, is_unmoved)) return;
  if (!joins_readout(train)) begin_readout(gate, moment);
  ledger_.note_read(held.field.value, gate);
  if (fault) ruin(train, *fault, moment);
  if (train.packets > 0) held.trains.push_back(train);
  mark_merges(moment);
}

// Pulses on different gates make one readout, as long as no row has left between them.
bool Flow::joins_readout(const PacketColumn& fresh) const {
  bool joins = false;
  for (const PacketColumn& train : held.trains) {
    if (train.leftover) continue;
    if (train.row == fresh.row || train.row >= electrodes_.rows_per_cell()) return false;
    joins = true;
  }
  return joins;
}

void Flow::begin_readout(std::size_t gate, const Moment& moment) {
  abandon_rows(moment);
  for (std::size_t index = 0; index < held.registers.size(); ++index) {
    // A pile that is never clocked out would otherwise grow for ever.
    const std::optional<ScanLine>& line = held.registers[index].line;
    if (line && line->load.rows > ledger_.claim().bin_rows) end_line(index, moment);
  }
  held.field.value = ledger_.begin_field(gate, moment);
  held.awaits_lead = true;
}

// Whatever has not reached a horizontal register by the next readout is too late.
void Flow::abandon_rows(const Moment& moment) {
  Fault claimed{.kind = FaultKind::overrun, .moment = moment};
  Fault other{.kind = FaultKind::overrun, .moment = moment, .claimed = false};
  const auto count = [](Fault& fault, std::int64_t row, std::int64_t rows, std::int64_t shifts) {
    fault.first_row = fault.rows == 0 ? row : std::min(fault.first_row, row);
    fault.last_row = std::max(fault.last_row, row + rows - 1);
    fault.rows += rows;
    fault.amount = std::max(fault.amount, shifts);
  };
  for (PacketColumn& train : held.trains) {
    for (std::int64_t packet = 0; packet < train.packets && !train.leftover; ++packet) {
      const std::int64_t row = train.row + packet * electrodes_.rows_per_cell();
      count(ledger_.claims_row(row) ? claimed : other, row, 1,
            train.front / electrodes_.phases() + packet + 1);
    }
    train.leftover = true;
  }
  for (RegisterState& each : held.registers) {
    for (MergedRow& load : each.gates) {
      if (load.rows == 0) continue;
      if (!load.leftover) count(load.claimed > 0 ? claimed : other, load.lowest, load.rows, 0);
      load = {.rows = 1, .leftover = true};
    }
  }
  // The shift that is under way does not count if it is spoiling its row.
  const std::optional<ScanLine>& line = held.registers.front().line;
  if (claimed.rows > 0 && line && line->entering && line->smeared && line->load.claimed > 0) {
    count(claimed, line->load.lowest, line->load.claimed, claimed.amount + 1);
  }
  if (claimed.rows > 0) ledger_.add_fault(held.field.value, claimed);
  if (other.rows > 0) ledger_.add_fault(held.field.value, other);
}

void Flow::move_trains(const Switch& change, const Moment& moment) {
  for (PacketColumn& train : held.trains) {
    std::optional<FaultKind> fault = settle_train(train, change.wells, electrodes_.phases());
    if (!fault && train.front + train.width <= 0) fault = FaultKind::blocked;
    if (fault) ruin(train, *fault, moment);
  }
  if (held.trains.size() > 1) mark_merges(moment);
}

void Flow::ruin(PacketColumn& train, FaultKind kind, const Moment& moment) {
  ledger_.add_fault(held.field.value, {.kind = kind,
                                       .moment = moment,
                                       .rows = train.packets,
                                       .first_row = train.row,
                                       .last_row = electrodes_.structure->rows.picture - 1});
  if (kind == FaultKind::split) {
    train.split = true;
  } else {
    train.packets = 0;
  }
}

void Flow::mark_merges(const Moment& moment) {
  for (PacketColumn& train : held.trains) {
    if (train.leftover || train.merged.value) continue;
    for (const PacketColumn& other : held.trains) {
      const bool shares = (train.front - other.front) % electrodes_.phases() == 0;
      if (&other != &train && !other.leftover && shares) train.merged.value = moment;
    }
  }
}

// A packet leaves as soon as it touches the last electrode, if what lies beyond is open.
MergedRow Flow::unload_trains(const Switch& change, const Moment& moment) {
  const std::vector<PinMask>& gates = electrodes_.gates.front();
  const bool open = gates.empty() || (change.high & gates.front()) != 0;
  MergedRow load;
  for (PacketColumn& train : held.trains) {
    if (train.front > 0 || train.packets == 0 || !open) continue;
    const bool is_junk = train.leftover || train.split;
    const bool claimed = !is_junk && ledger_.claims_row(train.row);
    const bool leads = claimed && std::exchange(held.awaits_lead, false);
    add_load(load, {1, claimed ? 1 : 0, train.row, train.row, is_junk, leads, held.field, train.merged},
             moment);
    train.row += electrodes_.rows_per_cell();
    train.front += electrodes_.phases();
    --train.packets;
  }
  std::erase_if(held.trains, [](const PacketColumn& train) { return train.packets == 0; });
  return load;
}

// A row crosses whole only from where it landed.
MergedRow Flow::cross_from(std::size_t from, const Switch& change, const Moment& moment) {
  std::optional<ScanLine>& line = held.registers[from].line;
  if (!line || !change.entry_low || (change.high & electrodes_.gates[from + 1].front()) == 0) return {};
  if (line->position >= electrodes_.structure->columns.lead() + electrodes_.structure->columns.picture)
    return {};
  if (line->advanced || line->smeared) {
    line->smeared = true;
    line->smeared_at = line->dropped;
    line->dropped.value = {moment.cycle, moment.tick, electrodes_.gates[from + 1].front()};
    end_line(from, moment);
    return {};
  }
  const MergedRow load = line->load;
  line.reset();
  return load;
}

// Each gate is deeper than the one before, so charge runs on for as long as the next one is high.
void Flow::pass_gates(std::size_t into, MergedRow arriving, const Switch& change, const Moment& moment) {
  const std::vector<PinMask>& gates = electrodes_.gates[into];
  RegisterState& holdings = held.registers[into];
  for (std::size_t gate = 0; gate < gates.size(); ++gate) {
    MergedRow& load = holdings.gates[gate];
    add_load(load, std::exchange(arriving, {}), moment);
    if (load.rows == 0) continue;
    if (gate + 1 == gates.size() || (change.high & gates[gate + 1]) != 0) {
      arriving = std::exchange(load, {});
    } else if ((change.high & gates[gate]) == 0) {
      const Moment closing{moment.cycle, moment.tick, gates[gate]};
      ledger_.add_fault(load.field.value, {.kind = FaultKind::no_well,
                                           .moment = closing,
                                           .rows = load.rows,
                                           .first_row = load.lowest,
                                           .last_row = load.highest});
      load = {};
    }
  }
  const PinMask exit = gates.empty() ? electrodes_.cell.front() : gates.back();
  if (arriving.rows > 0) drop(into, arriving, change, {moment.cycle, moment.tick, exit});
  if (holdings.line && (change.high & exit) == 0) holdings.line->entering = false;
}

void Flow::drop(std::size_t into, const MergedRow& load, const Switch& change, const Moment& moment) {
  RegisterState& holdings = held.registers[into];
  if (holdings.line && !holdings.line->advanced) {
    add_load(holdings.line->load, load, moment);
    holdings.line->entering = true;
    return;
  }
  if (holdings.line) end_line(into, moment);
  const std::int64_t start = change.ahead ? 1 : 0;
  holdings.line = ScanLine{.load = load,
                           .start = start,
                           .position = start,
                           .residue = start + holdings.residue,
                           .dropped = {moment}};
}

void Flow::clock(std::size_t index, const Burst& burst, const Moment& moment) {
  RegisterState& holdings = held.registers[index];
  holdings.residue = std::max<std::int64_t>(holdings.residue - burst.pixels, 0);
  if (!holdings.line) return;
  ScanLine& line = *holdings.line;
  line.advanced = line.advanced || burst.advances;
  if (line.entering && burst.advances) {
    if (!line.smeared)
      line.smeared_at.value = {moment.cycle, moment.tick + burst.first_advance.value,
                               electrodes_.entry_phase};
    line.smeared = true;
    line.early_clocks = std::min(line.early_clocks + burst.pixels, stages_);
    return;
  }
  if (burst.pixels == 0) return;
  line.bursts.push_back({&burst, {moment}});
  line.position += burst.pixels;
  if (line.position >= stages_) end_line(index, moment);
}

void Flow::end_line(std::size_t index, const Moment& moment) {
  RegisterState& holdings = held.registers[index];
  if (!holdings.line) return;
  const OldStructure::Extent& columns = electrodes_.structure->columns;
  ledger_.judge(*holdings.line, index, moment);
  holdings.residue = std::max(holdings.residue, columns.lead() + columns.picture - holdings.line->position);
  holdings.line.reset();
}

}  // namespace phic::charge
