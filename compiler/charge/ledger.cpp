#include "compiler/charge/ledger.hpp"

#include <algorithm>

// The ledger's account of each line. Its verdict on the whole is in verdict.cpp.
namespace phic::charge {

Ledger::Ledger(const Electrodes& electrodes, const Claim& claim, Budget& budget)
    : electrodes_(electrodes),
      structure_(*electrodes.structure),
      claim_(claim),
      budget_(budget),
      rows_(claimed_rows(claim, structure_)),
      columns_(claimed_columns(claim, structure_)),
      delivered_in_(static_cast<std::size_t>(structure_.rows.picture), -1),
      whole_columns_(structure_.columns.picture) {}

void Ledger::begin_cycle() {
  ++cycle_;
  counts = {};
  pulsed_ = 0;
  drained_pulse_.reset();
}

void Ledger::note_pulse(std::size_t gate, bool drained, const Moment& moment) {
  if (!drained) pulsed_ |= 1U << gate;
  if (drained && !drained_pulse_) drained_pulse_ = moment;
}

std::size_t Ledger::begin_field(std::size_t gate, const Moment& moment) {
  // A readout is over when the second after it begins. Only then is it known whether it was a flush.
  if (fields_.size() >= 2 && !first_faulty_) {
    const Field& earlier = fields_[fields_.size() - 2];
    if (std::ranges::any_of(earlier.faults, [&](const Fault& each) { return !excused(earlier, each); }))
      first_faulty_ = fields_.size() - 2;
  }
  if (first_faulty_ && !hopeless_) {
    const bool saw_whole_cycle = fields_[*first_faulty_].read.cycle + 1 < cycle_;
    is_partial_ = !saw_whole_cycle && fields_.size() - *first_faulty_ > readouts_after_fault;
    hopeless_ = saw_whole_cycle || is_partial_;
  }
  fields_.push_back({.read = moment, .gate = gate});
  return fields_.size() - 1;
}

void Ledger::add_fault(std::size_t field, const Fault& fault) {
  if (!fault.claimed && claim_.sweep && !fault.ruins_register()) return;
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
  known->last_row = std::max(known->last_row, fault.last_row);
  // The shortest line is the one to report, unless it was not clocked at all.
  if (fault.kind == FaultKind::short_line && fault.amount > 0 && fault.amount < known->amount) {
    known->moment = fault.moment;
    known->other = fault.other;
    known->amount = fault.amount;
  }
}

void Ledger::judge(const ScanLine& line, std::size_t output, const Moment& end) {
  const MergedRow& load = line.load;
  clocked_ = clocked_ || line.advanced;
  if (load.leftover && load.claimed == 0) return;
  const auto add = [&](Fault fault) {
    fault.rows = load.claimed > 0 ? load.claimed : load.rows;
    fault.first_row = load.claimed > 0 ? std::max(load.lowest, rows_.first) : load.lowest;
    fault.last_row = load.highest;
    fault.claimed = fault.claimed && load.claimed > 0;
    add_fault(load.field.value, fault);
  };
  const std::optional<Fault> of_rows = row_fault(line);
  const std::optional<Fault> of_columns =
      of_rows && line.bursts.empty() ? std::nullopt : column_fault(line, end);
  if (of_rows) add(*of_rows);
  if (of_columns) add(*of_columns);
  const bool is_spoilt = of_rows || (of_columns && of_columns->claimed);
  if (is_spoilt && (load.claimed == 0 || line.bursts.empty())) return;

  const Sampling& sampling = sampling_of(line);
  if (sampling.fault) add(*sampling.fault);
  const bool is_whole = !is_spoilt && !sampling.fault;
  std::optional<Moment>& shutter = is_whole ? shutter_ : fields_[load.field.value].shutter;
  if (load.claimed > 0 && !shutter) shutter = sampling.shutter;
  if (!is_whole) return;
  deliver(line, output, end);
}

std::optional<Fault> Ledger::row_fault(const ScanLine& line) const {
  const MergedRow& load = line.load;
  const Moment merged = load.merged.value.value_or(line.dropped.value);
  if (line.smeared) return Fault{FaultKind::running, line.dropped.value, line.smeared_at.value};
  if (load.leftover) return Fault{FaultKind::leftover, fields_[load.field.value].read};
  const std::int64_t pitch = electrodes_.rows_per_cell();
  if (load.rows > claim_.bin_rows || load.highest - load.lowest > (load.rows - 1) * pitch) {
    return Fault{.kind = FaultKind::merged, .moment = merged, .amount = load.rows};
  }
  // At the picture's edge, black rows make up the number.
  const bool at_edge = load.lowest < pitch || load.highest >= structure_.rows.picture - pitch;
  if (load.rows < claim_.bin_rows && !at_edge) {
    return Fault{.kind = FaultKind::unbinned, .moment = line.dropped.value, .amount = load.rows};
  }
  return std::nullopt;
}

std::optional<Fault> Ledger::column_fault(const ScanLine& line, const Moment& end) const {
  const std::int64_t lead = structure_.columns.lead();
  const Moment last_clocks = line.bursts.empty() ? line.dropped.value : line.bursts.back().start.value;
  Fault short_line{.kind = FaultKind::short_line,
                   .moment = end,
                   .other = last_clocks,
                   .amount = line.position + line.early_clocks};
  if (line.position + line.early_clocks <= lead + columns_.last) return short_line;
  if (line.smeared) return std::nullopt;
  if (line.residue > lead + columns_.first) {
    const std::int64_t columns = std::min(line.residue - lead, columns_.last + 1) - columns_.first;
    return Fault{.kind = FaultKind::residue, .moment = line.dropped.value, .amount = columns};
  }
  short_line.claimed = false;
  if (line.position < lead + structure_.columns.picture) return short_line;
  return std::nullopt;
}

const Ledger::Sampling& Ledger::sampling_of(const ScanLine& line) {
  constexpr std::size_t ways_remembered = 8;
  for (const auto& [earlier, sampling] : samplings_) {
    if (earlier.start == line.start && earlier.bursts == line.bursts) return sampling;
  }
  budget_.spend(structure_.columns.total() / 4);
  if (samplings_.size() == ways_remembered) samplings_.erase(samplings_.begin());
  return samplings_.emplace_back(line, sample(line)).second;
}

// Pixels add up at the output from one reset to the next. At the picture's edges a sum may be short.
Ledger::Sampling Ledger::sample(const ScanLine& line) const {
  Sampling found;
  std::optional<Fault> lost;
  std::int64_t summed = 0;
  Moment sum_start;
  const auto end_sum = [&](std::int64_t next_column) {
    const bool at_edge = next_column == summed || next_column > columns_.last;
    const bool wrong = summed > claim_.bin_columns || (summed < claim_.bin_columns && !at_edge);
    if (wrong && next_column > columns_.first && !found.fault) {
      found.fault = Fault{.kind = FaultKind::column_bins, .moment = sum_start, .amount = summed};
    }
    summed = 0;
  };

  std::int64_t column = line.start - structure_.columns.lead();
  for (const ScanLine::Clocked& clocked : line.bursts) {
    for (const PixelRun& run : clocked.burst->runs) {
      const Moment moment = clocked.start.value.after(run.at.value);
      for (std::int64_t i = 0; i < run.count && column <= columns_.last; ++i, ++column) {
        if (column < 0) continue;
        if (run.kind.fresh) end_sum(column);
        if (summed++ == 0) sum_start = moment;
        if (column < columns_.first) continue;
        if (run.kind.drained && !found.shutter) found.shutter = moment;
        if (run.kind.lost && !lost) lost = Fault{FaultKind::lost, moment};
        if (run.kind.lost && lost) ++lost->amount;
      }
    }
  }
  // A sum that the end of a short line cuts off is no second fault.
  if (column > columns_.last || summed > claim_.bin_columns) end_sum(column);
  if (lost) found.fault = lost;
  return found;
}

void Ledger::deliver(const ScanLine& line, std::size_t output, const Moment& end) {
  const MergedRow& load = line.load;
  const std::int64_t stride =
      load.rows > 1 ? std::max<std::int64_t>((load.highest - load.lowest) / (load.rows - 1), 1) : 1;
  for (std::int64_t row = load.lowest; row <= load.highest; row += stride) {
    delivered_in_[static_cast<std::size_t>(row)] = cycle_;
    if (row == rows_.first) ++counts.pictures;
  }
  Field& field = fields_[load.field.value];
  if (output == 0) {
    if (field.lines++ == 0) field.first_line = line.dropped.value;
    field.last_line = line.dropped.value;
  }
  if (load.claimed == 0) return;

  field.delivers = true;
  if (load.leads) ++counts.fields;
  const std::pair pairing(load.lowest, output);
  if (load.rows == claim_.bin_rows) field.pairing = std::min(field.pairing.value_or(pairing), pairing);
  outputs_ |= 1U << output;

  const OldStructure::Extent& columns = structure_.columns;
  const std::int64_t out = std::min(line.position, columns.lead() + columns.picture);
  whole_columns_ = std::min(whole_columns_, out - std::max(line.residue, columns.lead()));
  if (line.position < columns.total() && !claim_.columns && !black_stays_) {
    black_stays_ = Fault{.kind = FaultKind::short_line,
                         .moment = end,
                         .other = line.bursts.back().start.value,
                         .amount = line.position};
  }
}

}  // namespace phic::charge
