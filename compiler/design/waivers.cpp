#include "compiler/design/waivers.hpp"

#include <algorithm>

namespace phic {
inline namespace design {

bool waiver_covers(const Waiver& waiver, const Diagnostic& finding) {
  if (waiver.rule != finding.rule.traits().name) return false;
  if (finding.pins.empty()) return waiver.pin.empty() || waiver.pin == finding.mode;
  return std::ranges::count(finding.pins, waiver.pin) > 0;
}

bool is_waived(const Design& design, const Diagnostic& finding) {
  return std::ranges::any_of(design.waivers,
                             [&](const Waiver& each) { return waiver_covers(each, finding); });
}

bool fails_design(const Design& design, const Diagnostic& finding) {
  return finding.severity == Severity::error && !is_waived(design, finding);
}

}  // namespace design
}  // namespace phic
