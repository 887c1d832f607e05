#include "compiler/charge/ledger.hpp"

#include <algorithm>

// The ledger's account of each line. Its verdict on the whole is in verdict.cpp.
namespace phic::charge {

Ledger::Ledger(const SensorGraph& graph, Claim claim, const Rests* rests, Budget& budget)
    : graph_(graph),
      structure_(*graph.structure),
      claim_(std::move(claim)),
      rests_(rests),
      rows_(claim_.rows_of(structure_)),
      outputs_(graph, claim_, budget),
      delivered_in_(static_cast<std::size_t>(structure_.rows.picture), -1),
      whole_columns_(structure_.columns.picture) {}

Claim::Window Ledger::lit_rows() const {
  const Structure::Extent& rows = structure_.rows;
  // In a drift scan they add their light to the picture's own.
  if (claim_.drift_scan) return {0, rows.picture - 1};
  return {-rows.buffer_before, rows.picture + rows.buffer_after - 1};
}

void Ledger::begin_cycle() {
  // Which rests are exposures of pictures, and which come before flushes, shows only in whole cycles.
  constexpr int cycles_to_judge = 3;
  if (rests_ != nullptr && cycle_ >= cycles_to_judge) {
    const Longest longest = longest_exposures();
    hopeless_ =
        std::ranges::any_of(fields_, [&](const Field& each) { return has_lasting_fault(each, longest); });
    if (hopeless_) return;
  }
  ++cycle_;
  counts = {};
  pulsed_ = claim_.drift_scan && graph_.lit != 0 ? pulsed_ : 0;
  drained_pulse_.reset();
}

void Ledger::note_pulse(std::int64_t row_of_cell, bool drained, const Moment& moment) {
  if (!drained) pulsed_ |= 1U << row_of_cell;
  if (drained && !drained_pulse_) drained_pulse_ = moment;
}

std::size_t Ledger::begin_field(const Moment& moment, Ticks exposure) {
  // A readout is over when the second after it begins. Only then is it known whether it was a flush.
  if (rests_ == nullptr && fields_.size() >= 2 && !first_faulty_ &&
      has_lasting_fault(fields_[fields_.size() - 2], {}))
    first_faulty_ = fields_.size() - 2;
  if (first_faulty_ && !hopeless_) {
    const bool saw_whole_cycle = fields_[*first_faulty_].read.cycle + 1 < cycle_;
    is_partial_ = !saw_whole_cycle && fields_.size() - *first_faulty_ > readouts_after_fault;
    hopeless_ = saw_whole_cycle || is_partial_;
  }
  fields_.push_back({.read = moment, .exposure = exposure});
  return fields_.size() - 1;
}

void Ledger::note_read(std::size_t field, std::size_t gate, const Moment& moment) {
  fields_[field].rows_read |= graph_.read_gates.empty() ? 1U : 1U << graph_.read_gates[gate].row;
  fields_[field].readout.gatherings.push_back({gate, moment});
}

void Ledger::note_shallow_well(std::size_t field, const ShallowWell& well) {
  if (!fields_[field].shallow) fields_[field].shallow = well;
}

void Ledger::add_fault(std::size_t field, const Fault& fault) {
  if (!fault.claimed && claim_.sweep && !fault.ruins_register()) return;
  if (journal) journal->has_fault = true;
  // With no photodiodes, a flush may begin with whole lines. It is no frame.
  if (rests_ != nullptr && fault.claimed && fault.kind < FaultKind::line_sync &&
      std::exchange(fields_[field].is_counted, false))
    --counts.fields;
  std::vector<Fault>& faults = fields_[field].faults;
  // The edges that prepare a readout may split rows that should have left by then. The mistake is that
  // they have not.
  if (fault.kind == FaultKind::overrun && fault.first_row > 0) {
    std::erase_if(faults, [&](const Fault& each) {
      return each.kind == FaultKind::split && each.first_row >= fault.first_row;
    });
  }
  const auto known = std::ranges::find_if(
      faults, [&](const Fault& each) { return each.kind == fault.kind && each.claimed == fault.claimed; });
  if (known == faults.end()) return faults.push_back(fault);
  known->rows = std::min(known->rows + fault.rows, structure_.rows.picture);
  known->first_row = std::min(known->first_row, fault.first_row);
  known->last_row = std::max(known->last_row, fault.last_row);
  ++known->lines;
  // The shortest line is the one to report, unless it was not clocked at all.
  if (fault.kind == FaultKind::short_line && fault.amount > 0 && fault.amount < known->amount) {
    known->moment = fault.moment;
    known->other = fault.other;
    known->amount = fault.amount;
  }
}

bool Ledger::judge(const ScanLine& line, std::size_t output, const Moment& end) {
  const MergedRow& load = line.load;
  clocked_ = clocked_ || line.advanced;
  if (load.claimed == 0 && (load.leftover || !has_picture(load))) return false;
  const auto add = [&](Fault fault) {
    fault.rows = load.claimed > 0 ? load.claimed : load.rows;
    fault.first_row = std::max(load.lowest, load.claimed > 0 ? rows_.first : 0);
    fault.last_row = load.highest;
    fault.output = output;
    fault.claimed = fault.claimed && load.claimed > 0;
    add_fault(load.field.value, fault);
  };
  // The grabber may miss a line whose charge is whole.
  bool is_gone = false;
  for (const ScanLine::Mishap& mishap : line.mishaps) {
    const Fault fault{.kind = mishap.kind, .moment = mishap.moment.value, .amount = mishap.amount};
    is_gone = is_gone || !fault.is_of_sampling();
    if (!fault.is_of_sampling()) add(fault);
  }
  if (is_gone) return false;

  const std::optional<Fault> of_rows = row_fault(line);
  const std::optional<Fault> of_columns =
      of_rows && line.bursts.empty() ? std::nullopt : column_fault(line, output, end);
  if (of_rows) add(*of_rows);
  if (of_columns) add(*of_columns);
  if (load.claimed > 0 && !line.smeared && !line.bursts.empty() && !(of_columns && of_columns->claimed)) {
    int& scanned = fields_[load.field.value].scanned_lines;
    scanned = std::min(scanned + 1, 2);
  }
  const bool is_spoilt = of_rows || (of_columns && of_columns->claimed);
  spoils_long_lines_ = spoils_long_lines_ || (is_spoilt && load.claimed > 0 && load.rows <= claim_.bin_rows &&
                                              4 * (line.position + line.early_clocks) > graph_.line_clocks());
  if (is_spoilt && (load.claimed == 0 || line.bursts.empty())) return false;

  const LineReading& reading = outputs_.read(line, output);
  if (reading.fault) add(*reading.fault);
  if (reading.unsampled && !of_rows && load.claimed > 0) add(*reading.unsampled);
  const bool is_whole = !is_spoilt && !reading.fault && !reading.unsampled;
  Field& field = fields_[load.field.value];
  field.begins_lines =
      field.begins_lines || (load.claimed > 0 && !of_rows && !reading.fault && reading.is_sampled);
  std::optional<Moment>& shutter = is_whole ? shutter_ : field.shutter;
  if (load.claimed > 0 && !shutter) shutter = reading.shutter;
  if (!is_whole) return false;
  for (const ScanLine::Mishap& mishap : line.mishaps)
    add({.kind = mishap.kind, .moment = mishap.moment.value, .amount = mishap.amount});
  if (load.claimed > 0) whole_columns_ = std::min(whole_columns_, reading.whole_columns);
  deliver(line, output, end);
  return true;
}

std::optional<Fault> Ledger::row_fault(const ScanLine& line) const {
  const MergedRow& load = line.load;
  const Moment merged = load.merged.value.value_or(line.dropped.value);
  if (line.smeared) return Fault{FaultKind::running, line.dropped.value, line.smeared_at.value};
  if (load.leftover) return Fault{FaultKind::leftover, fields_[load.field.value].read};
  const std::int64_t pitch = structure_.rows_per_cell();
  const bool straddles_step = claim_.row_step > claim_.bin_rows && load.claimed > 0 &&
                              load.claimed < load.rows && load.highest <= rows_.last;
  if (load.rows > claim_.bin_rows || load.highest - load.lowest > (load.rows - 1) * pitch || straddles_step) {
    return Fault{.kind = FaultKind::merged, .moment = merged, .amount = load.rows};
  }
  // At the picture's edge, black rows make up the number.
  const Claim::Window lit = lit_rows();
  const bool at_edge = load.trails || load.lowest < lit.first + pitch ||
                       (load.highest > lit.last - pitch && (!claim_.drift_scan || load.leads));
  if (load.rows < claim_.bin_rows && !at_edge) {
    return Fault{.kind = FaultKind::unbinned, .moment = line.dropped.value, .amount = load.rows};
  }
  return std::nullopt;
}

std::optional<Fault> Ledger::column_fault(const ScanLine& line, std::size_t output, const Moment& end) const {
  const std::int64_t lead = structure_.columns.lead();
  const Claim::Window columns = outputs_.claimed_columns(output);
  const Moment last_clocks = line.bursts.empty() ? line.dropped.value : line.bursts.back().start.value;
  Fault short_line{.kind = FaultKind::short_line,
                   .moment = end,
                   .other = last_clocks,
                   .amount = line.position + line.early_clocks};
  if (short_line.amount <= outputs_.claimed_clocks(output).last) return short_line;
  if (line.smeared) return std::nullopt;
  if (line.residue > lead + columns.first) {
    return Fault{.kind = FaultKind::residue,
                 .moment = line.dropped.value,
                 .amount = line.residue - lead - columns.first};
  }
  short_line.claimed = false;
  // A register that the chip clocks is emptied by the next readout.
  if (line.position < lead + structure_.columns.picture && !graph_.registers[output].cell.empty())
    return short_line;
  return std::nullopt;
}

void Ledger::repeat(const Journal& first, const Journal& second, std::int64_t passes) {
  for (const std::size_t field : second.lines) fields_[field].lines += passes;
  for (std::size_t index = 0; index < second.rows.size(); ++index) {
    const std::int64_t step = second.rows[index] - first.rows[index];
    for (std::int64_t pass = 1; step != 0 && pass <= passes; ++pass)
      delivered_in_.at(static_cast<std::size_t>(second.rows[index] + pass * step)) = cycle_;
  }
}

void Ledger::deliver(const ScanLine& line, std::size_t output, const Moment& end) {
  const MergedRow& load = line.load;
  const std::int64_t stride =
      load.rows > 1 ? std::max<std::int64_t>((load.highest - load.lowest) / (load.rows - 1), 1) : 1;
  for (std::int64_t row = load.lowest; row <= std::min(load.highest, structure_.rows.picture - 1);
       row += stride) {
    if (row >= 0) delivered_in_[static_cast<std::size_t>(row)] = cycle_;
    if (row >= 0 && journal) journal->rows.push_back(row);
    if (row == rows_.first) ++counts.pictures;
  }
  Field& field = fields_[load.field.value];
  if (field.lines == 0) {
    field.output = output;
    field.first_line = line.dropped.value;
    // On a sensor of one row, pulses add up until the register moves.
    field.readout.until =
        graph_.sections.empty() && !line.bursts.empty() ? line.bursts.front().start.value : field.first_line;
  }
  if (output == field.output) {
    ++field.lines;
    ++counts.lines;
    if (journal) journal->lines.push_back(load.field.value);
    field.last_line = line.dropped.value;
  }
  if (load.claimed == 0) return;

  Verdict::Readout& readout = field.readout;
  if (!std::exchange(field.delivers, true)) {
    readout.first_line = line.dropped.value;
    readout.output = output;
    readout.clocks = outputs_.claimed_clocks(output);
  }
  readout.last_line = line.dropped.value;
  if (load.leads) {
    field.is_counted = true;
    ++counts.fields;
  }
  const std::pair pairing(load.lowest, output);
  if (load.rows == claim_.bin_rows) readout.pairing = std::min(readout.pairing.value_or(pairing), pairing);
  used_registers_ |= 1U << output;
  if (line.entry_shut && !entry_shut_) entry_shut_ = Fault{.moment = line.dropped.value, .output = output};
  const bool leaves_black =
      line.position < structure_.columns.total() && !graph_.registers[output].cell.empty();
  if (leaves_black && !claim_.columns && !black_stays_) {
    black_stays_ = Fault{.kind = FaultKind::short_line,
                         .moment = end,
                         .other = line.bursts.empty() ? end : line.bursts.back().start.value,
                         .amount = line.position,
                         .output = output};
  }
}

}  // namespace phic::charge
