#include "backends/pictures/draw/trace.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "backends/limits.hpp"
#include "compiler/load/pin_voltages.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::pictures::draw {
namespace {

constexpr double closest_edges = 1.4;  // pixels

class TraceBuilder {
 public:
  TraceBuilder(const View& view, const Axis& axis, const load::PinModel& model, PinId pin)
      : view_(view), axis_(axis), model_(model), pin_(pin) {
    std::vector<double> volts;
    for (Level level = 0; level < model.pin(pin).level_count(); ++level) {
      volts.push_back(model.pin(pin).is_signal ? 0 : model.volts(pin, level).nominal());
    }
    lowest_ = std::ranges::min(volts);
    swing_ = std::ranges::max(volts) - lowest_;
    const auto top = static_cast<double>(std::max<std::size_t>(volts.size() - 1, 1));
    for (std::size_t level = 0; level < volts.size(); ++level) {
      trace_.heights.push_back(swing_ > 0 ? (volts[level] - lowest_) / swing_
                                          : static_cast<double>(level) / top);
    }
  }

  PinTrace trace() {
    for (const Segment& segment : axis_.segments) {
      if (segment.is_break()) continue;
      Ticks now = segment.from;
      for (const Burst& burst : bursts_of(view_, pin_, segment, closest_edges * axis_.step)) {
        add_line(segment, now, burst.from);
        add_bands(burst);
        now = burst.to;
      }
      add_line(segment, now, segment.to);
    }
    return std::move(trace_);
  }

 private:
  // Seconds too few to show: a fiftieth of a pixel.
  double instant() const { return model_.seconds(1) * axis_.step / 50; }

  // In strips, so that a rare third level shows where it is.
  void add_bands(const Burst& burst) {
    const Ticks strip = trace_.heights.size() > 2 ? whole_ticks(2 * axis_.step) : burst.to - burst.from;
    for (Ticks from = burst.from; from < burst.to;) {
      const Ticks to = from + std::min(strip, burst.to - from);
      const Swing swing = swing_of(view_, pin_, from, to);
      if (from > burst.from && (swing == trace_.bands.back().swing || swing.least == swing.most)) {
        trace_.bands.back().right = axis_.x(to);
      } else {
        trace_.bands.push_back({axis_.x(from), axis_.x(to), swing});
      }
      from = to;
    }
  }

  // Whether the edges that shape [from, to), the neighbours' included, are few enough to work through.
  bool is_solvable(Ticks from, Ticks to) const {
    const load::Load* load = model_.load_on(pin_);
    const PinMask involved = load != nullptr ? load->mask : mask_of(pin_);
    double seconds = 0;
    for (const PinId each : pins_in(involved)) {
      seconds = std::max(seconds, model_.reach(each) + std::abs(model_.delay(each)));
    }
    const Ticks margin =
        whole_ticks((seconds + (load != nullptr ? load->settling : 0)) / model_.seconds(1)) + 1;
    const Ticks end = to + std::min(margin, std::numeric_limits<Ticks>::max() - to);
    return first_edges(view_, involved, std::max<Ticks>(from - margin, 0), end, limits::drawn_solved_edges)
               .size() < limits::drawn_solved_edges;
  }

  load::Polyline ramps(const load::EdgeWindow& window, bool sloped) const {
    std::vector<load::Polyline::Edge> edges;
    for (const load::PinEdge& edge : window.edges) {
      if (edge.pin != pin_) continue;
      const double time = model_.seconds(edge.tick);
      load::Ramp ramp = sloped ? model_.ramp(edge) : load::Ramp{time, time};
      if (ramp.end - ramp.start < 4 * instant()) {
        const double middle = (ramp.start + ramp.end) / 2;
        ramp = {middle, middle + instant()};
      }
      edges.push_back({ramp, trace_.heights[edge.to] - trace_.heights[edge.from]});
    }
    return load::Polyline::from_edges(trace_.heights[window.before[pin_]], std::move(edges));
  }

  // Heights against seconds since `from`.
  load::Polyline curve(Ticks from, Ticks to) {
    const Node* node = view_.node;
    if (!is_solvable(from, to)) {
      trace_.without_slopes = true;
      return ramps(load::edges_in(node, view_.entry, mask_of(pin_), from, to, from), false);
    }
    if (model_.load_on(pin_) == nullptr || swing_ <= 0) {
      return ramps(load::edges_around(model_, node, view_.entry, mask_of(pin_), from, to), true);
    }
    load::Polyline line = load::pin_voltages(model_, node, view_.entry, pin_, from, to);
    for (load::Polyline::Point& point : line.points) point.volts = (point.volts - lowest_) / swing_;
    return line;
  }

  void add_line(const Segment& segment, Ticks from, Ticks to) {
    if (from >= to) return;
    const load::Polyline line = curve(from, to);
    const double end = model_.seconds(to - from);
    const double left = axis_.x(from);
    const double right = axis_.x(to);
    // A band stands for the whole of its first and last edges, so the line beside it stops short of them.
    const double slope = std::min(model_.reach(pin_), std::min(end / 2, 50 * instant()));
    const double first = from > segment.from ? slope : -instant();
    const double last = to < segment.to ? end - slope : end - instant();
    std::vector<PinTrace::Point> points{{left, line.at(first)}};
    for (const load::Polyline::Point& point : line.points) {
      if (point.time > first && point.time < last)
        points.push_back({std::lerp(left, right, point.time / end), point.volts});
    }
    points.push_back({right, line.at(last)});
    trace_.lines.push_back(std::move(points));
    std::ranges::copy(first_edges(view_, mask_of(pin_), from, to, limits::drawn_solved_edges),
                      std::back_inserter(trace_.edges));
  }

  const View& view_;
  const Axis& axis_;
  const load::PinModel& model_;
  PinId pin_;
  double lowest_ = 0;
  double swing_ = 0;
  PinTrace trace_;
};

}  // namespace

PinTrace trace_of(const View& view, const Axis& axis, const load::PinModel& model, PinId pin) {
  return TraceBuilder(view, axis, model, pin).trace();
}

}  // namespace phic::pictures::draw
