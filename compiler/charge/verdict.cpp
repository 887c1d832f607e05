#include <algorithm>
#include <set>
#include <tuple>

#include "compiler/charge/ledger.hpp"

// The ledger's verdict on the whole picture.
namespace phic::charge {

// A sweep may throw a whole readout away.
bool Ledger::excused(const Field& field, const Fault& fault) const {
  return claim_.sweep && !field.delivers && !fault.ruins_register();
}

// Fields that are read by different gates hold different rows, so what each loses adds up.
Fault Ledger::over_frame(const Field& field, Fault fault) const {
  if (fault.kind != FaultKind::overrun && fault.kind != FaultKind::running) return fault;
  unsigned counted = field.gates;
  for (const Field& other : fields_) {
    const auto alike = std::ranges::find_if(other.faults, [&](const Fault& each) {
      return each.kind == fault.kind && each.claimed == fault.claimed;
    });
    if ((other.gates & counted) != 0 || alike == other.faults.end()) continue;
    counted |= other.gates;
    fault.rows += alike->rows;
    fault.first_row = std::min(fault.first_row, alike->first_row);
    fault.amount = std::max(fault.amount, alike->amount);
  }
  return fault;
}

// Nothing is excused unless the picture is `complete` without it.
std::optional<Fault> Ledger::find_worst_fault(bool complete, Verdict& verdict) const {
  const bool some_deliver = std::ranges::any_of(fields_, &Field::delivers);
  std::optional<Fault> worst;
  std::tuple<bool, bool, FaultKind> worst_rank;
  for (const Field& field : fields_) {
    for (const Fault& fault : field.faults) {
      // What is certain must not hide behind a warning about the gates.
      const bool goes_first =
          structure_.gates_inferred && fault.lacks_pixel_clocks(structure_.columns.lead());
      const std::tuple rank(excused(field, fault), !fault.claimed && !fault.ruins_register(),
                            goes_first ? FaultKind::unclocked : fault.kind);
      if ((complete && std::get<0>(rank)) || (worst && rank >= worst_rank)) continue;
      worst = over_frame(field, fault);
      verdict.is_flush = some_deliver && !field.delivers;
      worst_rank = rank;
    }
  }
  return worst;
}

std::optional<Fault> Ledger::missing_rows() const {
  std::optional<Fault> missing;
  for (std::int64_t row = rows_.first; row <= rows_.last; ++row) {
    if (delivered_in_[static_cast<std::size_t>(row)] == cycle_) continue;
    if (!missing) missing = Fault{.kind = FaultKind::unshifted, .first_row = row};
    missing->amount |= std::int64_t{1} << electrodes_.gate_of_row(row);
    ++missing->rows;
  }
  return missing;
}

std::optional<Fault> Ledger::unread_rows() const {
  std::optional<Fault> unread;
  for (std::int64_t row = rows_.first; row <= rows_.last; ++row) {
    const std::size_t gate = electrodes_.gate_of_row(row);
    if ((pulsed_ >> gate & 1U) != 0) continue;
    if (!unread) {
      unread = Fault{.kind = drained_pulse_ ? FaultKind::drained : FaultKind::unread,
                     .moment = drained_pulse_.value_or(Moment{}),
                     .first_row = row};
    }
    unread->amount |= std::int64_t{1} << gate;
    ++unread->rows;
  }
  return unread;
}

std::optional<Fault> Ledger::field_fault() const {
  if (claim_.fields == 1) return std::nullopt;
  const auto readouts = static_cast<std::int64_t>(counts.fields);
  if (readouts % claim_.fields != 0) return Fault{.kind = FaultKind::field_count, .amount = readouts};
  std::set<std::pair<std::int64_t, std::size_t>> pairings;
  for (const Field& field : fields_) {
    if (field.pairing) pairings.insert(*field.pairing);
  }
  if (std::ssize(pairings) >= claim_.fields) return std::nullopt;
  return Fault{.kind = FaultKind::same_pairing, .amount = std::ssize(pairings)};
}

Delivery Ledger::found_delivery() const {
  Delivery found;
  for (std::int64_t row = 0; row < structure_.rows.picture; ++row) {
    if (delivered_in_[static_cast<std::size_t>(row)] < 0) continue;
    if (found.rows++ == 0) found.first_row = row;
    found.last_row = row;
  }
  if (found.rows == 0) return found;
  found.columns = whole_columns_;
  // A line counts as delivered only if it is binned as claimed.
  found.bin_rows = claim_.bin_rows;
  found.bin_columns = claim_.bin_columns;
  const std::uint64_t fields_of_a_picture = counts.fields / std::max<std::uint64_t>(counts.pictures, 1);
  found.fields = std::max(field_fault() ? 1 : claim_.fields, static_cast<std::int64_t>(fields_of_a_picture));
  for (std::size_t output = 0; output < structure_.registers.size(); ++output) {
    if ((outputs_ >> output & 1U) != 0) found.outputs.push_back(structure_.registers[output].output);
  }
  return found;
}

Verdict Ledger::verdict() const {
  const std::optional<Fault> missing = missing_rows();
  Verdict verdict{.shutter = shutter_, .black_stays = black_stays_, .delivery = found_delivery()};
  std::optional<Fault> worst = find_worst_fault(!missing, verdict);
  if (worst && worst->kind == FaultKind::merged && !clocked_) worst->kind = FaultKind::unclocked;
  // A gate that is never pulsed is why a bin is short.
  if (missing && (!worst || worst->kind == FaultKind::unbinned)) {
    if (const std::optional<Fault> unread = unread_rows()) worst = unread;
  }
  if (!worst) worst = missing;
  if (!worst) worst = field_fault();
  if (worst) verdict.faults.push_back(*worst);
  verdict.frames = static_cast<double>(counts.fields) / static_cast<double>(verdict.delivery.fields);
  for (const Field& field : fields_) {
    if (field.delivers && !verdict.read) {
      verdict.read = field.read;
      verdict.read_gate = field.gate;
    }
    if (field.lines <= verdict.delivery.lines) continue;
    verdict.delivery.lines = field.lines;
    verdict.first_line = field.first_line;
    verdict.last_line = field.last_line;
  }
  return verdict;
}

}  // namespace phic::charge
