#include <algorithm>
#include <bit>
#include <set>
#include <utility>

#include "compiler/charge/independent_faults.hpp"
#include "compiler/charge/ledger.hpp"

// The ledger's verdict on the whole picture.
namespace phic::charge {

namespace {

// A wait for a trigger may as well be the idle time before a flush.
Ticks timed_part(Ticks exposure) { return exposure >= Rests::wait ? 0 : exposure; }

}  // namespace

bool Ledger::Field::is_whole() const {
  return delivers && std::ranges::none_of(faults, [](const Fault& each) {
           return each.claimed && each.kind < FaultKind::line_sync;
         });
}

Ledger::Longest Ledger::longest_exposures() const {
  Longest longest;
  const bool any_delivers = std::ranges::any_of(fields_, &Field::delivers);
  for (const Field& field : fields_) {
    if (field.is_whole()) longest.whole = std::max(longest.whole.value_or(0), field.exposure);
    if (field.is_whole()) longest.whole_at.insert(field.read.tick);
    if (field.delivers || (!any_delivers && !field.faults.empty()))
      longest.any = std::max(longest.any, any_delivers ? field.exposure : timed_part(field.exposure));
  }
  return longest;
}

// A whole readout may be thrown away. With photodiodes in an array that takes a claim of `sweep`. Without
// them any rest may count as an exposure, so what decides is whether a longer one gives a picture.
bool Ledger::excused(const Field& field, const Fault& fault, const Longest& longest) const {
  // What gives a picture in some cycles is no flush in the others.
  if (!field.is_whole() && field.read.cycle > 0 && longest.whole_at.contains(field.read.tick)) return false;
  if (rests_ == nullptr)
    return (claim_.sweep || graph_.sections.empty()) && !field.delivers && !fault.ruins_register();
  if (field.is_whole()) return false;
  if (!longest.whole) return field.exposure != longest.any && timed_part(field.exposure) != longest.any;
  return !exceeds_overscan(field) || rests_->is_brief(field.exposure) ||
         timed_part(field.exposure) < *longest.whole;
}

bool Ledger::has_lasting_fault(const Field& field, const Longest& longest) const {
  return std::ranges::any_of(field.faults, [&](const Fault& each) { return !excused(field, each, longest); });
}

std::optional<Verdict::PartlyDelivered> Ledger::partly_delivered() const {
  const Longest longest = longest_exposures();
  std::optional<Verdict::PartlyDelivered> found;
  for (const Field& field : fields_) {
    if (field.is_whole() || field.faults.empty() || !longest.whole) continue;
    bool is_partly = field.delivers || field.begins_lines;
    bool is_likely_flush = graph_.sections.empty();
    if (rests_ != nullptr) {
      if (rests_->is_brief(field.exposure)) continue;
      // Then the lines that do come out are more likely the flush.
      const bool is_wasted = timed_part(field.exposure) >= *longest.whole && rests_->is_brief(*longest.whole);
      is_partly = is_partly || is_wasted || (field.scanned_lines > 1 && timed_part(field.exposure) > 0);
      is_likely_flush = !is_wasted && (timed_part(field.exposure) == 0 || !exceeds_overscan(field));
    }
    if (is_partly && (!found || (found->is_likely_flush && !is_likely_flush)))
      found = {std::ranges::min(field.faults, {}, &Fault::kind), field.read, is_likely_flush};
  }
  return found;
}

// Those of the last cycle's worth, since the first may have begun with the sensor empty.
std::vector<Verdict::Readout> Ledger::readouts() const {
  const auto gives_picture = [&](const Field& field) {
    return rests_ == nullptr ? field.delivers : field.is_whole();
  };
  const auto last = std::find_if(fields_.rbegin(), fields_.rend(), gives_picture);
  const auto tick_of = [](const Moment& moment) { return static_cast<Ticks>(moment.tick); };
  std::vector<Verdict::Readout> found;
  for (const Field& field : fields_) {
    if (!gives_picture(field) || std::pair(field.read.cycle + 1, tick_of(field.read)) <=
                                     std::pair(last->read.cycle, tick_of(last->read)))
      continue;
    found.push_back(field.readout);
  }
  std::ranges::stable_sort(
      found, {}, [&](const Verdict::Readout& each) { return tick_of(each.gatherings.front().pulse); });
  return found;
}

// Fields that are read by different gates hold different rows, so what each loses adds up.
Fault Ledger::over_frame(const Field& field, Fault fault) const {
  if (fault.kind != FaultKind::overrun && fault.kind != FaultKind::running) return fault;
  unsigned counted = field.rows_read;
  for (const Field& other : fields_) {
    const auto alike = std::ranges::find_if(other.faults, [&](const Fault& each) {
      return each.kind == fault.kind && each.claimed == fault.claimed;
    });
    if ((other.rows_read & counted) != 0 || alike == other.faults.end()) continue;
    counted |= other.rows_read;
    fault.rows += alike->rows;
    fault.first_row = std::min(fault.first_row, alike->first_row);
    fault.amount = std::max(fault.amount, alike->amount);
  }
  return fault;
}

double Ledger::share_delivered(const Field& field) const {
  const auto rows = field.lines * std::max(claim_.bin_rows, claim_.row_step) * std::popcount(used_registers_);
  return field.delivers ? static_cast<double>(rows) / static_cast<double>(rows_.last - rows_.first + 1) : 0;
}

bool Ledger::is_flush(const Field& field) const {
  return !field.delivers && std::ranges::any_of(fields_, &Field::delivers);
}

// Likely causes come first. Nothing is excused unless the picture is `complete` without it, or another fault
// says why it is not.
std::vector<Fault> Ledger::ranked_faults(bool complete) const {
  std::vector<Fault> faults;
  std::vector<Fault> excused_faults;
  const Longest longest = longest_exposures();
  for (const Field& field : fields_) {
    for (Fault fault : field.faults) {
      fault.in_flush = is_flush(field);
      fault.readout = field.read.tick;
      (excused(field, fault, longest) ? excused_faults : faults).push_back(over_frame(field, fault));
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
    if ((fault.kind == FaultKind::merged || fault.kind == FaultKind::leftover) && !clocked_)
      fault.kind = FaultKind::unclocked;
  }
  return faults;
}

RowScale Ledger::row_scale() const {
  const std::int64_t pitch = structure_.rows_per_cell();
  return {.line = std::max(claim_.bin_rows * pitch, claim_.row_step),
          .readout = (rows_.last - rows_.first + 1) / std::max(pitch, claim_.row_step)};
}

std::vector<Fault> Ledger::faults(bool counts_fields) const {
  const std::optional<Fault> missing = missing_rows();
  std::vector<Fault> ranked = ranked_faults(!missing);
  // The read gates and the fields are counted over the last cycle, which must have been played to its end.
  const std::optional<Fault> unread =
      (missing || claim_.drift_scan) && !hopeless_ ? unread_rows() : std::nullopt;
  if (unread) ranked.insert(ranked.begin(), *unread);
  if (ranked.empty() && missing) return {*missing};

  const RowScale scale = row_scale();
  std::vector<Fault> found = independent_faults(ranked, scale);
  // A field counts only if its first line comes out whole.
  const bool fields_count = !hopeless_ && !unread && std::ranges::all_of(ranked, [&](const Fault& each) {
    return each.first_row >= rows_.first + 2 * scale.line;
  });
  if (const std::optional<Fault> fault = fields_count ? field_fault(counts_fields) : std::nullopt)
    found.push_back(*fault);
  return found;
}

std::optional<Fault> Ledger::missing_rows() const {
  std::optional<Fault> missing;
  for (std::int64_t row = rows_.first; row <= rows_.last; ++row) {
    // A drift scan's rows take many cycles.
    if (!claims_row(row) || delivered_in_[static_cast<std::size_t>(row)] >= (claim_.drift_scan ? 0 : cycle_))
      continue;
    if (!missing) missing = Fault{.kind = FaultKind::unshifted, .first_row = row};
    missing->amount |= std::int64_t{1} << (structure_.rows.lead() + row) % structure_.rows_per_cell();
    ++missing->rows;
  }
  return missing;
}

std::optional<Fault> Ledger::unread_rows() const {
  std::optional<Fault> unread;
  for (std::int64_t row = rows_.first; row <= rows_.last; ++row) {
    const std::int64_t row_of_cell = (structure_.rows.lead() + row) % structure_.rows_per_cell();
    if (!claims_row(row) || (pulsed_ >> row_of_cell & 1U) != 0) continue;
    if (!unread) {
      unread = Fault{.kind = drained_pulse_ ? FaultKind::drained : FaultKind::unread,
                     .moment = drained_pulse_.value_or(Moment{}),
                     .first_row = row};
    }
    unread->amount |= std::int64_t{1} << row_of_cell;
    ++unread->rows;
  }
  return unread;
}

std::optional<Fault> Ledger::field_fault(bool counts_fields) const {
  if (claim_.fields == 1) return std::nullopt;
  const auto readouts = static_cast<std::int64_t>(counts.fields);
  if (counts_fields && readouts % claim_.fields != 0)
    return Fault{.kind = FaultKind::field_count, .amount = readouts};
  std::set<std::pair<std::int64_t, std::size_t>> pairings;
  for (const Field& field : fields_) {
    if (field.readout.pairing) pairings.insert(*field.readout.pairing);
  }
  if (std::ssize(pairings) >= claim_.fields || (!counts_fields && readouts < claim_.fields))
    return std::nullopt;
  return Fault{.kind = FaultKind::same_pairing, .amount = std::ssize(pairings)};
}

// What only the first cycles deliver does not count. The last may have been left halfway.
bool Ledger::is_delivered(std::int64_t row) const {
  const int since = claim_.drift_scan ? 0 : std::max(cycle_ - (hopeless_ && rests_ == nullptr ? 1 : 0), 0);
  return delivered_in_[static_cast<std::size_t>(row)] >= since;
}

Delivery Ledger::found_delivery(bool counts_fields) const {
  Delivery found;
  for (std::int64_t row = 0; row < structure_.rows.picture; ++row) {
    if (!is_delivered(row)) continue;
    if (found.rows++ == 0) found.first_row = row;
    found.last_row = row;
  }
  if (found.rows == 0) return found;
  found.columns = whole_columns_ * std::ssize(structure_.registers.front().outputs);
  // A line counts as delivered only if it is binned as claimed.
  found.bin_rows = claim_.bin_rows;
  found.bin_columns = claim_.bin_columns;
  const std::uint64_t pictures = std::max<std::uint64_t>(counts.pictures, 1);
  const std::uint64_t fields_of_a_picture =
      rests_ != nullptr ? 1 : (counts.fields + (counts_fields ? 0 : pictures / 2)) / pictures;
  found.fields = std::max(field_fault(counts_fields) ? 1 : claim_.fields,
                          static_cast<std::int64_t>(fields_of_a_picture));
  for (std::size_t output = 0; output < structure_.registers.size(); ++output) {
    if ((used_registers_ >> output & 1U) == 0) continue;
    for (const Structure::Output& each : structure_.registers[output].outputs)
      found.outputs.push_back(each.pin);
  }
  return found;
}

// Then it has shown all that the mode does, and what has not come out is missing.
bool Ledger::has_seen_cycle(const Recording& recording, Ticks ticks) const {
  constexpr std::size_t many_readouts = 5;  // more than are likely to be flushes in a row
  if (recording.holds_any_cycle || claim_.drift_scan) return recording.holds_any_cycle;
  if (rests_ == nullptr) {
    // With no mode to go by, a readout may be a flush, and a frame may have two.
    if (!recording.cycle)
      return fields_.size() >= (graph_.sections.empty() || claim_.sweep ? many_readouts : 3);
    return fields_.size() > 1 && static_cast<Ticks>(fields_.front().read.tick) + *recording.cycle <= ticks;
  }
  const auto is_exposure = [&](const Field& field) { return !rests_->is_brief(field.exposure); };
  if (!recording.cycle)
    return static_cast<std::size_t>(std::ranges::count_if(fields_, is_exposure)) >= many_readouts;
  const auto recurs = [&](const Field& first) {
    return is_exposure(first) && std::ranges::any_of(fields_, [&](const Field& later) {
             const auto apart = static_cast<Ticks>(later.read.tick - first.read.tick);
             return std::abs(apart - *recording.cycle) < *recording.cycle / 100;
           });
  };
  return std::ranges::any_of(fields_, recurs);
}

// A readout that gives nothing may be a flush, and the picture be still to come.
std::vector<Fault> Ledger::faults_so_far() const {
  std::vector<Fault> ranked = ranked_faults(true);
  std::erase_if(ranked, [&](const Fault& fault) {
    return rests_ != nullptr && !fault.ruins_register() &&
           std::ranges::none_of(fields_, [&](const Field& field) {
             return field.read.tick == fault.readout && exceeds_overscan(field) &&
                    !rests_->is_brief(field.exposure);
           });
  });
  // An open drain is how a sensor of one row is flushed.
  if (drained_pulse_ && fields_.empty() && !graph_.sections.empty() && !claim_.sweep) {
    if (const std::optional<Fault> drained = unread_rows()) ranked.push_back(*drained);
  }
  return independent_faults(ranked, row_scale());
}

Verdict Ledger::verdict(const Recording* cut_off, Ticks ticks) const {
  Verdict verdict{.shutter = shutter_,
                  .black_stays = black_stays_,
                  .entry_shut = entry_shut_,
                  .delivery = found_delivery(cut_off == nullptr),
                  .is_partial = is_partial_,
                  .readouts = readouts(),
                  .lines = static_cast<double>(counts.lines)};
  verdict.spoils_long_lines = spoils_long_lines_;
  const bool is_all = cut_off == nullptr || has_seen_cycle(*cut_off, ticks);
  verdict.faults = is_all ? faults(cut_off == nullptr) : faults_so_far();
  verdict.is_unfinished = !is_all && !verdict.has_fault() && missing_rows();
  if (const std::vector<Fault> excused = verdict.is_unfinished ? ranked_faults(false) : std::vector<Fault>{};
      !excused.empty())
    verdict.doubt = excused.front();
  if (!verdict.has_fault()) verdict.partly_delivered = partly_delivered();
  verdict.frames = static_cast<double>(counts.fields) / static_cast<double>(verdict.delivery.fields);
  const Delivery& found = verdict.delivery;
  std::int64_t claimed = 0;
  std::int64_t whole = 0;
  for (std::int64_t row = rows_.first; rests_ != nullptr && found.rows > 0 && row <= rows_.last; ++row) {
    claimed += claims_row(row) ? 1 : 0;
    whole += claims_row(row) && is_delivered(row) ? 1 : 0;
  }
  verdict.whole_share = static_cast<double>(whole) / static_cast<double>(std::max<std::int64_t>(claimed, 1));
  const Ticks longest = longest_exposures().any;
  verdict.is_brief = rests_ != nullptr && rests_->is_brief(longest);
  std::set<Offset> long_readouts;
  for (const Field& field : fields_) {
    if (share_delivered(field) > 0.5)
      verdict.long_readouts += long_readouts.insert(field.read.tick).second ? 1U : 0U;
    if (!verdict.wasted && field.exposure > longest && !field.faults.empty()) verdict.wasted = field.read;
    if (!verdict.shutter && !is_flush(field)) verdict.shutter = field.shutter;
    if (!verdict.shallow && !is_flush(field)) verdict.shallow = field.shallow;
    if (field.lines <= verdict.delivery.lines) continue;
    verdict.delivery.lines = field.lines;
    verdict.first_line = field.first_line;
    verdict.last_line = field.last_line;
  }
  return verdict;
}

}  // namespace phic::charge
