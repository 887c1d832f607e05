#include "compiler/checks/period_tally.hpp"

#include <cmath>

#include "compiler/limits.hpp"

namespace phic::checks {

void PeriodTally::add(double seconds, std::int64_t count) {
  const auto kind = static_cast<float>(seconds);
  if (kinds_.size() >= limits::tallied_periods && !kinds_.contains(kind)) {
    others_ += count;
    return;
  }
  kinds_[kind].seconds += seconds * static_cast<double>(count);
  kinds_[kind].periods += count;
}

std::optional<PeriodTally::Mean> PeriodTally::mean(bool of_shortest, double sample_uncertainty,
                                                   std::int64_t gaps) const {
  if (kinds_.empty()) return std::nullopt;
  const double extreme = of_shortest ? kinds_.begin()->first : kinds_.rbegin()->first;
  Mean sum;
  std::int64_t runs = 1 + gaps + others_;
  for (const auto& [kind, each] : kinds_) {
    if (std::abs(kind - extreme) > 2.1 * sample_uncertainty) {
      runs += each.periods;
      continue;
    }
    sum.seconds += each.seconds;
    sum.periods += each.periods;
  }
  if (runs >= sum.periods) return std::nullopt;
  const auto periods = static_cast<double>(sum.periods);
  return Mean{sum.seconds / periods, static_cast<double>(runs) * sample_uncertainty / periods, sum.periods};
}

}  // namespace phic::checks
