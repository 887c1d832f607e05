#include "backends/pictures/draw/markers.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "backends/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::pictures::draw {

std::vector<Marker> all_markers(const Design& design, const Binding& binding, const Diagnostics& findings) {
  std::vector<Marker> markers;
  for (const Diagnostic& finding : findings) {
    if (finding.severity == Severity::note) continue;
    Marker marker{.number = static_cast<int>(markers.size()) + 1, .finding = &finding};
    for (const std::string& name : finding.pins) {
      if (const auto pin = design.find_pin(name)) marker.pins |= mask_of(*pin);
    }
    if (finding.time && !finding.needs_history && !binding.is_waiting() && finding.inputs == binding.inputs) {
      marker.tick = std::llround(
          std::clamp((*finding.time - (design.recording ? design.recording->origin : 0)) / design.seconds(1),
                     0.0, limits::marker_tick));
    }
    markers.push_back(marker);
  }
  return markers;
}

const Mode& mode_of(const Design& design, const Diagnostic& finding) {
  const auto mode = std::ranges::find(design.modes, finding.mode, &Mode::name);
  return mode == design.modes.end() ? design.modes.front() : *mode;
}

bool points_at_row_of(const Diagnostic& finding, const Node* node) {
  std::set<Span> spans{finding.span};
  for (const Related& each : finding.related) spans.insert(each.span);
  bool found = false;
  for_each_node(node, [&](const Node* part) {
    for (const Setting& setting : part->settings) found = found || spans.contains(setting.origin);
    return !found;
  });
  return found;
}

}  // namespace phic::pictures::draw
