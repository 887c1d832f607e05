#include "backends/pictures/draw/sample_points.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "backends/pictures/draw/activity.hpp"
#include "backends/printable.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::pictures::draw {
namespace {

void add_sample_points(const View& view, const Sample& sample, Ticks from, Ticks to,
                       std::vector<SamplePoint>& points) {
  if (from >= to) return;
  bool was_raised = level_before(view, sample.pin, from) != 0;
  const auto note = [&](Ticks tick, Levels levels) {
    const bool is_raised = levels[sample.pin] != 0;
    if (is_raised != was_raised && is_raised == sample.rises) points.push_back({&sample, tick});
    was_raised = is_raised;
    return true;
  };
  for_each_change(view.node, view.entry, from, to, note, mask_of(sample.pin));
}

}  // namespace

std::vector<SamplePoint> sample_points(const View& view, const Axis& axis, double spacing) {
  std::vector<SamplePoint> points;
  for (const Sample& sample : view.design->samples) {
    if ((view.pins & mask_of(sample.pin)) == 0) continue;
    for (const Segment& segment : axis.segments) {
      if (segment.is_break()) continue;
      Ticks now = segment.from;
      for (const Burst& burst : bursts_of(view, sample.pin, segment, spacing)) {
        add_sample_points(view, sample, now, burst.from, points);
        now = burst.to;
      }
      add_sample_points(view, sample, now, segment.to, points);
    }
  }
  return points;
}

std::string sample_text(const Design& design, const Sample& sample) {
  constexpr std::array kinds{"reset level", "video level", "line sync", "frame sync"};
  return fmt::format("{} as {} {}", kinds.at(static_cast<std::size_t>(sample.kind)),
                     short_printable(design.pins[sample.pin].name), sample.rises ? "rises" : "falls");
}

std::string samples_text(const Design& design, const std::vector<SamplePoint>& points) {
  std::string text;
  for (const Sample& sample : design.samples) {
    if (std::ranges::count(points, &sample, &SamplePoint::sample) > 0)
      text += (text.empty() ? "" : ", ") + sample_text(design, sample);
  }
  return text;
}

}  // namespace phic::pictures::draw
