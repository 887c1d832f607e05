#include "compiler/charge/horizontal_flow.hpp"

#include <algorithm>
#include <utility>

namespace phic::charge {

HorizontalFlow::HorizontalFlow(const SensorGraph& graph, Ledger& ledger, ChargeState& held)
    : graph_(graph),
      ledger_(ledger),
      held_(held),
      lit_end_(graph.line_clocks() -
               graph.structure->columns.black_after * graph.registers.front().clocks_per_pixel),
      line_end_(std::min(
          graph.line_capacity(),
          graph.line_clocks() + 2 * ledger.claim().bin_columns * graph.registers.front().clocks_per_pixel)) {
  for (const SensorGraph::Register& each : graph.registers)
    held.registers.push_back({.gates = std::vector<MergedRow>(each.gates.size())});
  if (graph.samples(Sample::Kind::line)) declared_syncs_ |= line_sync;
  // The frames of a line scan are the grabber's own choice.
  if (graph.samples(Sample::Kind::frame) && !graph.sections.empty() && !ledger.claim().drift_scan)
    declared_syncs_ |= frame_sync;
}

std::int64_t HorizontalFlow::pixels_left() const {
  std::int64_t pixels = 0;
  for (const RegisterState& each : held_.registers)
    pixels = std::max(
        {pixels, each.residue, each.line ? std::max<std::int64_t>(line_end_ - each.line->position, 1) : 0});
  return pixels;
}

unsigned HorizontalFlow::awaited_syncs() const {
  unsigned awaited = no_sync;
  for (const RegisterState& each : held_.registers) {
    if (each.line_syncs == 0) awaited |= line_sync;
    if (!each.frame_sync) awaited |= frame_sync;
  }
  return awaited & declared_syncs_;
}

void HorizontalFlow::take_rows(const std::array<MergedRow, 2>& arriving, const Switch& change,
                               const Moment& moment) {
  for (std::size_t into = 0; into < graph_.registers.size(); ++into) {
    const SensorGraph::Register& each = graph_.registers[into];
    pass_gates(into, each.fed_by ? cross_to(into, change, moment) : arriving.at(each.at_last_end ? 1 : 0),
               change, moment);
    if ((change.high & each.drain) == 0) continue;
    RegisterState& holdings = held_.registers[into];
    if (holdings.line && holdings.line->position <= ledger_.outputs().claimed_clocks(into).last)
      holdings.line->add_mishap(FaultKind::dumped, moment.on(each.drain));
    end_line(into, moment);
    holdings.residue = 0;
  }
}

// A row crosses whole only from where it landed.
MergedRow HorizontalFlow::cross_to(std::size_t into, const Switch& change, const Moment& moment) {
  const std::size_t from = *graph_.registers[into].fed_by;
  const PinMask gate = graph_.registers[into].gates.front();
  std::optional<ScanLine>& line = held_.registers[from].line;
  if (!line || !change.entries.at(from).pushes || (change.high & gate) == 0 || line->position >= lit_end_)
    return {};
  if (line->advanced || line->smeared) {
    line->smeared = true;
    line->smeared_at = line->dropped;
    line->dropped.value = moment.on(gate);
    end_line(from, moment);
    return {};
  }
  const MergedRow load = line->load;
  line.reset();
  return load;
}

// Each gate is deeper than the one before, so charge runs on for as long as the next one is high.
void HorizontalFlow::pass_gates(std::size_t into, MergedRow arriving, const Switch& change,
                                const Moment& moment) {
  const SensorGraph::Register& each = graph_.registers[into];
  RegisterState& holdings = held_.registers[into];
  for (std::size_t gate = 0; gate < each.gates.size(); ++gate) {
    MergedRow& load = holdings.gates[gate];
    load.add(std::exchange(arriving, {}), moment, ledger_.claim().bin_rows);
    if (load.rows == 0) continue;
    if (gate + 1 == each.gates.size() || (change.high & each.gates[gate + 1]) != 0) {
      arriving = std::exchange(load, {});
    } else if ((change.high & each.gates[gate]) == 0) {
      ledger_.add_fault(load.field.value, {.kind = FaultKind::no_well,
                                           .moment = moment.on(each.gates[gate]),
                                           .rows = load.rows,
                                           .first_row = load.lowest,
                                           .last_row = load.highest});
      load = {};
    }
  }
  if (arriving.rows > 0)
    drop(into, arriving, change.entries.at(into), each.exit != 0 ? moment.on(each.exit) : moment);
  if (holdings.line && (change.high & each.exit) == 0) close_entry(into, change, moment);
}

// The charge of a flush is not followed, but it spoils a line that still waits in the register.
void HorizontalFlow::close_entry(std::size_t index, const Switch& change, const Moment& moment) {
  ScanLine& line = *held_.registers[index].line;
  if (std::exchange(line.entering, false) || graph_.lit == 0 || line.load.claimed == 0 ||
      line.load.rows > ledger_.claim().bin_rows || (change.changed & graph_.registers[index].exit) == 0 ||
      line.position > ledger_.outputs().claimed_clocks(index).last)
    return;
  const Structure::Extent& rows = graph_.structure->rows;
  if (++line.empty_shifts > rows.total() - rows.picture + 2 * ledger_.claim().bin_rows)
    end_line(index, moment);
}

void HorizontalFlow::drop(std::size_t into, const MergedRow& load, const Switch::Entry& entry,
                          const Moment& moment) {
  const SensorGraph::Register& each = graph_.registers[into];
  RegisterState& holdings = held_.registers[into];
  const bool is_on_chip = each.cell.empty();
  if (holdings.line && !holdings.line->advanced && !is_on_chip) {
    // On a sensor of one row, that only prolongs the exposure.
    if (!graph_.sections.empty()) holdings.line->load.add(load, moment, ledger_.claim().bin_rows);
  } else {
    end_line(into, moment);
    const std::int64_t start = entry.ahead ? 1 : 0;
    holdings.line = ScanLine{.load = load,
                             .start = start,
                             .position = start,
                             .residue = is_on_chip ? 0 : start + holdings.residue,
                             .entry_shut = entry.shut,
                             .dropped = {moment}};
  }
  ScanLine& line = *holdings.line;
  line.entering = true;
  if (entry.shut && each.cell.size() > 2) line.add_mishap(FaultKind::blocked, moment.on(each.entry));
  if (entry.running && !std::exchange(line.smeared, true)) line.smeared_at.value = moment.on(each.phases);
}

void HorizontalFlow::clock(const Burst& burst, const Moment& moment) {
  for (std::size_t index = 0; index < held_.registers.size(); ++index) {
    RegisterState& holdings = held_.registers[index];
    holdings.residue = std::max<std::int64_t>(holdings.residue - burst.tracks[index].pixels, 0);
    if (holdings.line) clock_line(index, burst.tracks[index], moment);
  }
}

void HorizontalFlow::clock_line(std::size_t index, const Track& track, const Moment& moment) {
  ScanLine& line = *held_.registers[index].line;
  const Claim::Window claimed = ledger_.outputs().claimed_clocks(index);
  if (track.upset && line.position + track.upset->after <= claimed.last) {
    const Moment& edge = track.upset->moment.value;
    line.add_mishap(track.upset->kind, moment.after(edge.tick).on(edge.pins));
  }
  if (track.shallow && line.load.claimed > 0 && line.position <= claimed.last) {
    const Moment& edge = track.shallow->moment;
    ledger_.note_shallow_well(line.load.field.value,
                              {moment.after(edge.tick).on(edge.pins), track.shallow->depth});
  }
  line.advanced = line.advanced || track.advances;
  if (line.entering && track.advances) {
    if (!line.smeared)
      line.smeared_at.value = moment.after(track.first_advance.value).on(graph_.registers[index].entry);
    line.smeared = true;
    line.early_clocks = std::min(line.early_clocks + track.pixels, graph_.line_clocks());
    return;
  }
  if (track.last) line.last = track.last;
  if (track.pixels > 0) {
    const bool had_begun = !line.bursts.empty() && line.position > claimed.first;
    line.bursts.push_back({&track, {moment}});
    line.position += track.pixels;
    if (!had_begun && line.position > claimed.first) begin_picture_line(index, moment);
  }
  if (line.position >= line_end_ ||
      (line.position >= graph_.line_clocks() && line.last && line.last->decided))
    end_line(index, moment);
}

// A grabber finds each line by the sync before it, and the first of a frame likewise.
void HorizontalFlow::begin_picture_line(std::size_t index, const Moment& moment) {
  RegisterState& holdings = held_.registers[index];
  ScanLine& line = *holdings.line;
  if (declared_syncs_ == no_sync || line.load.claimed == 0 || is_jumbled(line)) return;
  const Claim& claim = ledger_.claim();
  const bool leads = std::exchange(holdings.awaits_lead, false);
  if ((declared_syncs_ & line_sync) != 0) {
    const int syncs = std::exchange(holdings.line_syncs, 0);
    if (syncs == 0) line.add_mishap(FaultKind::line_sync, moment, sync_missing);
    if (syncs > 1 && !leads && claim.row_step <= claim.bin_rows)
      line.add_mishap(FaultKind::line_sync, moment, sync_extra);
  }
  if ((declared_syncs_ & frame_sync) == 0) return;
  const bool is_synced = std::exchange(holdings.frame_sync, false);
  if (!leads) {
    if (is_synced) line.add_mishap(FaultKind::frame_sync, moment, sync_inside);
    return;
  }
  // One sync may serve all the fields of a frame.
  const std::int64_t fields = std::max(claim.fields, graph_.structure->rows_per_cell() / claim.bin_rows);
  holdings.unsynced_readouts = is_synced ? 0 : std::min(holdings.unsynced_readouts + 1, fields);
  if (holdings.unsynced_readouts == fields) line.add_mishap(FaultKind::frame_sync, moment, sync_missing);
}

void HorizontalFlow::sync(unsigned syncs, const Moment& moment) {
  syncs &= declared_syncs_;
  for (std::size_t index = 0; index < held_.registers.size(); ++index) {
    RegisterState& holdings = held_.registers[index];
    const Claim::Window claimed = ledger_.outputs().claimed_clocks(index);
    std::optional<ScanLine>& line = holdings.line;
    const bool is_inside = line && line->load.claimed > 0 && !line->bursts.empty() &&
                           line->position > claimed.first && line->position <= claimed.last;
    if ((syncs & line_sync) != 0) {
      // Before a readout's first line, any number will do.
      holdings.line_syncs = holdings.line_syncs == 0 || holdings.awaits_lead ? 1 : 2;
      if (is_inside) line->add_mishap(FaultKind::line_sync, moment, sync_inside);
    }
    if ((syncs & frame_sync) != 0) {
      holdings.frame_sync = true;
      if (is_inside) line->add_mishap(FaultKind::frame_sync, moment, sync_inside);
    }
  }
}

void HorizontalFlow::end_line(std::size_t index, const Moment& moment) {
  RegisterState& holdings = held_.registers[index];
  if (!holdings.line) return;
  const bool is_whole = ledger_.judge(*holdings.line, index, moment);
  held_.spoilt = held_.spoilt || (graph_.lit != 0 && !is_whole && holdings.line->load.claimed > 0);
  holdings.residue = std::max(holdings.residue, lit_end_ - holdings.line->position);
  holdings.line.reset();
}

}  // namespace phic::charge
