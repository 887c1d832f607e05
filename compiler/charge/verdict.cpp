#include <algorithm>
#include <set>
#include <utility>

#include "compiler/charge/independent_faults.hpp"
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

bool Ledger::is_flush(const Field& field) const {
  return !field.delivers && std::ranges::any_of(fields_, &Field::delivers);
}

// Likely causes come first. Nothing is excused unless the picture is `complete` without it, or another fault
// says why it is not.
std::vector<Fault> Ledger::ranked_faults(bool complete) const {
  std::vector<Fault> faults;
  std::vector<Fault> excused_faults;
  for (const Field& field : fields_) {
    for (Fault fault : field.faults) {
      fault.in_flush = is_flush(field);
      fault.readout = field.read.tick;
      (excused(field, fault) ? excused_faults : faults).push_back(over_frame(field, fault));
    }
  }
  const auto rank = [&](const Fault& fault) {
    // What is certain must not hide behind a warning about the gates.
    const bool goes_first = structure_.gates_inferred && fault.lacks_pixel_clocks(structure_.columns.lead());
    return std::pair(!fault.claimed && !fault.ruins_register(),
                     goes_first ? FaultKind::unclocked : fault.kind);
  };
  if (faults.empty() && !complete && !excused_faults.empty())
    faults.push_back(std::ranges::min(excused_faults, {}, rank));
  std::ranges::stable_sort(faults, {}, rank);
  for (Fault& fault : faults) {
    if (fault.kind == FaultKind::merged && !clocked_) fault.kind = FaultKind::unclocked;
  }
  return faults;
}

std::vector<Fault> Ledger::faults() const {
  const std::optional<Fault> missing = missing_rows();
  std::vector<Fault> ranked = ranked_faults(!missing);
  // The read gates and the fields are counted over the last cycle, which must have been played to its end.
  const std::optional<Fault> unread = missing && !hopeless_ ? unread_rows() : std::nullopt;
  if (unread) ranked.insert(ranked.begin(), *unread);
  if (ranked.empty() && missing) return {*missing};

  const std::int64_t pitch = electrodes_.rows_per_cell();
  const RowScale scale{.line = claim_.bin_rows * pitch, .readout = (rows_.last - rows_.first + 1) / pitch};
  std::vector<Fault> found = independent_faults(ranked, scale);
  // A field counts only if its first line comes out whole.
  const bool fields_count = !hopeless_ && !unread && std::ranges::all_of(ranked, [&](const Fault& each) {
    return each.first_row >= rows_.first + 2 * scale.line;
  });
  if (const std::optional<Fault> fault = fields_count ? field_fault() : std::nullopt) found.push_back(*fault);
  return found;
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
  Verdict verdict{.faults = faults(),
                  .shutter = shutter_,
                  .black_stays = black_stays_,
                  .delivery = found_delivery(),
                  .is_partial = is_partial_};
  verdict.frames = static_cast<double>(counts.fields) / static_cast<double>(verdict.delivery.fields);
  for (const Field& field : fields_) {
    if (!verdict.shutter && !is_flush(field)) verdict.shutter = field.shutter;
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
