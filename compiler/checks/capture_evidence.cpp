#include "compiler/checks/capture_evidence.hpp"

#include <algorithm>

namespace phic::checks {
namespace {

// One pin alone stands for both ends of a time, or both levels of a swing.
double summed_error(const Probes* probes, const std::vector<std::string>& pins, double ProbeError::*kind) {
  double sum = 0;
  for (std::size_t index = 0; probes != nullptr && index < pins.size(); ++index) {
    if (const auto found = probes->errors.find(pins[index]); found != probes->errors.end())
      sum += found->second.*kind;
  }
  return pins.size() == 1 ? 2 * sum : sum;
}

}  // namespace

double CaptureEvidence::time_error(const std::vector<std::string>& pins) const {
  return summed_error(probes, pins, &ProbeError::seconds);
}

double CaptureEvidence::stated_error(const Limit& limit, const Reading& reading) const {
  constexpr double unprobed_level = 0.3;  // volts
  if (probes == nullptr || limit.unit != "V") return 0;
  const auto is_probed = [&](const std::string& name) { return probes->errors.contains(name); };
  if (std::ranges::none_of(limit.pins, is_probed)) return 0;
  const bool is_exact = limit.rule.traits().is_rating || std::ranges::all_of(limit.pins, is_probed);
  return reading.value.most - reading.value.least + (is_exact ? 0 : unprobed_level);
}

double CaptureEvidence::probe_error(const Limit& limit, const Reading& reading) const {
  if (limit.unit == "V") return summed_error(probes, limit.pins, &ProbeError::volts) * limit.level_weight;
  const double seconds = time_error(limit.pins) + (limit.rule == rules::frequency ? jitter : 0);
  if (limit.unit == "Hz") return seconds * reading.value.most * reading.value.most;
  // A share is as much less certain as the times that it is made of.
  if (limit.unit == "%" || limit.unit == "1")
    return reading.whole_seconds > 0 ? seconds / reading.whole_seconds : 0;
  return limit.unit == "s" ? seconds : 0;
}

}  // namespace phic::checks
