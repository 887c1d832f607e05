#include "compiler/charge/flow.hpp"

#include <algorithm>

namespace phic::charge {

Flow::Flow(const SensorGraph& graph, Ledger& ledger, Pauses pauses)
    : graph_(graph),
      ledger_(ledger),
      pauses_(pauses),
      vertical_(graph, ledger, held),
      horizontal_(graph, ledger, held) {}

bool Flow::empty() const {
  return held.trains.empty() && std::ranges::all_of(held.registers, [](const RegisterState& each) {
           return !each.line && each.residue == 0 &&
                  std::ranges::all_of(each.gates, [](const MergedRow& load) { return load.rows == 0; });
         });
}

bool Flow::is_wanted(const PacketColumn& train) const {
  return !train.leftover && train.row <= ledger_.claimed_rows().last;
}

bool Flow::holds_claimed_rows() const {
  return std::ranges::any_of(held.trains, [&](const PacketColumn& train) { return is_wanted(train); }) ||
         std::ranges::any_of(held.registers, [&](const RegisterState& each) {
           return each.line && each.line->load.claimed > 0 && each.line->load.field.value == held.field.value;
         });
}

void Flow::apply(const Event& event, const Moment& moment) {
  if (event.burst) return horizontal_.clock(*event.burst, moment);
  const Switch& change = event.change;
  if (change.syncs != no_sync) return horizontal_.sync(change.syncs, moment);

  for (std::size_t gate = 0; change.reads >> gate != 0; ++gate) {
    if ((change.reads >> gate & 1U) == 0) continue;
    const Moment pulse = moment.on(graph_.read_gates[gate].open.pins);
    const bool is_drained = (change.drained >> gate & 1U) != 0;
    ledger_.note_pulse(graph_.read_gates[gate].row, is_drained, pulse);
    if (is_drained) continue;
    if (graph_.sections.empty()) return read_line(change, pulse);
    read(gate, change.high ^ change.changed, pulse);
  }
  const Moment edge = moment.on(change.changed);
  if (change.exposure != 0)
    expose(change, edge.after(change.exposure_end.value).on(change.changed & graph_.lit));
  horizontal_.take_rows(vertical_.move(change, edge), change, edge);
}

void Flow::read(std::size_t gate, PinMask high, const Moment& moment) {
  const SensorGraph::ReadGate& own = graph_.read_gates[gate];
  std::vector<PacketColumn> fresh = vertical_.land(own.row, own.landing, high);
  const unsigned row = 1U << own.row;
  if (ledger_.claim().drift_scan && (held.rows_read & row) != 0) {
    // Each pulse adds to the rows that pass.
    std::erase_if(fresh, [](const PacketColumn& train) { return !train.ruin; });
    return add_trains(fresh, moment);
  }
  // A second pulse before the charge has moved away only prolongs the first.
  const auto is_unmoved = [&](const PacketColumn& each) {
    return !each.leftover && each.row == fresh.front().row && each.front == fresh.front().front;
  };
  if (fresh.empty() || std::ranges::any_of(held.trains, is_unmoved)) return;

  // Pulses for different rows make one readout, as long as no row has left between them.
  const bool is_live = !std::ranges::all_of(held.trains, &PacketColumn::leftover);
  if (!is_live || (held.rows_left && !ledger_.claim().drift_scan) || (held.rows_read & row) != 0)
    begin_readout(moment);
  held.rows_read |= row;
  ledger_.note_read(held.field.value, gate, moment);
  add_trains(fresh, moment);
}

// A sensor of one row reads it straight into the register.
void Flow::read_line(const Switch& change, const Moment& moment) {
  const std::optional<ScanLine>& line = held.registers.front().line;
  if (!line || line->advanced || graph_.registers.front().cell.empty()) {
    horizontal_.end_line(0, moment);
    begin_readout(moment);
    ledger_.note_read(held.field.value, 0, moment);
  }
  horizontal_.take_rows({MergedRow{.rows = 1, .claimed = 1, .leads = true, .field = held.field}}, change,
                        moment);
}

// A rest while a picture is on its way out is not always the next exposure.
bool Flow::is_pause(const Switch& change) const {
  const bool is_shorter = change.exposure < held.exposure;
  const bool is_spoilt =
      held.spoilt || std::ranges::any_of(held.registers, [&](const RegisterState& each) {
        return each.line && each.line->load.claimed > 0 && horizontal_.is_jumbled(*each.line);
      });
  return std::ranges::any_of(held.trains, [&](const PacketColumn& train) {
    if (train.leftover) return false;
    const SensorGraph::Section& section = graph_.section_at(train.front);
    if (is_shorter && !is_spoilt && !section.store) return true;
    if (!is_wanted(train)) return false;
    if (held.may_pause) return true;
    // The lit sections may be flushed while the store is read.
    return pauses_.many && (is_shorter || (section.store && (change.changed & section.pins) == 0));
  });
}

void Flow::expose(const Switch& change, const Moment& moment) {
  const bool is_chosen = pauses_.after && pauses_.after->node == change.exposure_site &&
                         (change.exposure_site == nullptr || pauses_.after->rest == change.exposure);
  if (ledger_.claim().drift_scan ? held.rows_read != 0 : !is_chosen && is_pause(change)) return;
  ledger_.note_pulse(0, false, moment);
  begin_readout(moment, change.exposure);
  held.rows_read = 1;
  held.may_pause = is_chosen;
  ledger_.note_read(held.field.value, 0, moment);
  // What leaves the charge with no well is the edge that began the rest.
  add_trains(vertical_.land(0, 0, change.high ^ change.changed), moment.after(~Offset{0}).on(graph_.lit));
}

void Flow::add_trains(const std::vector<PacketColumn>& fresh, const Moment& moment) {
  held.trains.insert(held.trains.end(), fresh.begin(), fresh.end());
  vertical_.report_ruins(moment);
  vertical_.mark_merges(moment);
}

// A pile that is never clocked out would otherwise grow for ever.
void Flow::judge_piles(const Moment& moment) {
  for (std::size_t index = 0; index < held.registers.size(); ++index) {
    const std::optional<ScanLine>& line = held.registers[index].line;
    if (line && line->load.rows > ledger_.claim().bin_rows) horizontal_.end_line(index, moment);
  }
}

void Flow::flush_unclaimed() {
  std::erase_if(held.trains, [&](const PacketColumn& train) { return !is_wanted(train); });
}

void Flow::begin_readout(const Moment& moment, Ticks exposure) {
  abandon_rows(moment);
  judge_piles(moment);
  for (std::size_t index = 0; index < held.registers.size(); ++index) {
    RegisterState& each = held.registers[index];
    if (graph_.lit != 0 && each.line && each.line->smeared) horizontal_.end_line(index, moment);
    each.awaits_lead = true;
    each.line_syncs = std::min(each.line_syncs, 1);
  }
  held.field.value = ledger_.begin_field(moment, exposure);
  held.rows_read = 0;
  held.rows_left = false;
  held.awaits_lead = true;
  held.spoilt = false;
  held.exposure = exposure;
}

// Whatever has not reached a horizontal register by the next readout is too late.
void Flow::abandon_rows(const Moment& moment) {
  VerticalFlow::Losses losses(FaultKind::overrun, moment);
  for (const PacketColumn& train : held.trains) vertical_.count_rows(train, losses);
  const Fault& claimed = losses.faults[0];
  // With no photodiodes, what is left of a flush is only dark charge.
  if (graph_.lit != 0 && (held.spoilt || claimed.rows > 0))
    std::erase_if(held.trains, [](const PacketColumn& train) { return !train.leftover; });
  for (PacketColumn& train : held.trains) train.leftover = true;
  for (RegisterState& each : held.registers) {
    for (MergedRow& load : each.gates) {
      if (load.rows == 0) continue;
      if (!load.leftover && ledger_.has_picture(load))
        losses.count(load.claimed > 0, load.lowest, load.rows, 0);
      load = {.rows = 1, .leftover = true};
    }
  }
  // The shift that is under way does not count if it is spoiling its row.
  const std::optional<ScanLine>& line = held.registers.front().line;
  if (claimed.rows > 0 && line && line->entering && line->smeared && line->load.claimed > 0)
    losses.count(true, line->load.lowest, line->load.claimed, claimed.amount + 1);
  vertical_.report(losses);
}

}  // namespace phic::charge
