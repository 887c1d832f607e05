#include "compiler/charge/charge_state.hpp"

#include <algorithm>

namespace phic::charge {

void MergedRow::add(const MergedRow& more, const Moment& moment, std::int64_t bin_rows) {
  if (more.rows == 0) return;
  if (rows == 0) {
    *this = more;
    return;
  }
  if (claimed == 0) field = more.field;
  if (rows <= bin_rows) merged.value = more.rows > bin_rows ? more.merged.value.value_or(moment) : moment;
  rows += more.rows;
  claimed += more.claimed;
  lowest = std::min(lowest, more.lowest);
  highest = std::max(highest, more.highest);
  leftover = leftover || more.leftover;
  leads = leads || more.leads;
  trails = trails || more.trails;
}

void ScanLine::add_mishap(FaultKind kind, const Moment& moment, std::int64_t amount) {
  if (std::ranges::count(mishaps, kind, &Mishap::kind) == 0) mishaps.push_back({kind, amount, {moment}});
}

}  // namespace phic::charge
