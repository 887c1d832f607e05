#include "compiler/load/pin_voltages.hpp"

#include <cmath>
#include <limits>

#include "compiler/limits.hpp"
#include "compiler/waveform/query.hpp"

namespace phic::load {
namespace {

// Adds points up to `to`, halving each chord that strays from the curve.
void follow_curve(const Trace& trace, Polyline::Point to, double tolerance, int depth, Polyline& line) {
  const Polyline::Point from = line.points.back();
  const auto deviates = [&](double share) {
    return std::abs(trace(std::lerp(from.time, to.time, share)) - std::lerp(from.volts, to.volts, share)) >
           tolerance;
  };
  // A decay does most of its moving early.
  if (depth > 0 && (deviates(0.5) || deviates(0.1))) {
    const double middle = (from.time + to.time) / 2;
    follow_curve(trace, {middle, trace(middle)}, tolerance, depth - 1, line);
    follow_curve(trace, to, tolerance, depth - 1, line);
  } else {
    line.points.push_back(to);
  }
}

}  // namespace

EdgeWindow edges_in(const Node* node, Levels entry, PinMask pins, Ticks from, Ticks to, Ticks zero) {
  EdgeWindow window{from > 0 ? levels_at(node, entry, from - 1) : entry};
  Levels last = window.before;
  const auto add_edges = [&](Ticks tick, Levels levels) {
    for (const PinId pin : pins_in(pins & last.differences(levels))) {
      window.edges.push_back({.tick = tick - zero, .pin = pin, .from = last[pin], .to = levels[pin]});
    }
    last = levels;
    return true;
  };
  for_each_change(node, entry, from, to, add_edges, pins);
  return window;
}

EdgeWindow edges_around(const PinModel& model, const Node* node, Levels entry, PinMask pins, Ticks from,
                        Ticks to) {
  PinMask involved = pins;
  double settling = 0;
  for (const PinId pin : pins_in(pins)) {
    if (const Load* load = model.load_on(pin)) {
      involved |= load->mask;
      settling = std::max(settling, load->settling);
    }
  }
  Ticks margin = 0;
  for (const PinId pin : pins_in(involved)) {
    const auto reach = static_cast<Ticks>((model.reach(pin) + settling) / model.seconds(1));
    margin = std::max(margin, reach + std::abs(model.lag(pin)) + 1);
  }
  const Ticks end = to + std::min(margin, std::numeric_limits<Ticks>::max() - to);
  return edges_in(node, entry, involved, std::max<Ticks>(from - margin, 0), end, from);
}

Polyline pin_voltages(const PinModel& model, const Node* node, Levels entry, PinId pin, Ticks from,
                      Ticks to) {
  const EdgeWindow window = edges_around(model, node, entry, mask_of(pin), from, to);
  const Load* load = model.load_on(pin);
  const double end = model.seconds(to - from);
  std::vector<double> breakpoints{end};
  for (const PinEdge& edge : window.edges) {
    const Ramp ramp = model.ramp(edge);
    breakpoints.insert(breakpoints.end(), {ramp.start, ramp.end});
    if (load != nullptr) breakpoints.push_back(ramp.end + load->settling);
  }
  std::erase_if(breakpoints, [&](double time) { return time <= 0 || time > end; });
  std::ranges::sort(breakpoints);
  breakpoints.erase(std::unique(breakpoints.begin(), breakpoints.end()), breakpoints.end());

  const Trace trace = model.trace(window, pin);
  const double tolerance = 0.002 * std::abs((model.volts(pin, 1) - model.volts(pin, 0)).nominal()) + 1e-6;
  Polyline line{{{0, trace(0)}}};
  for (const double time : breakpoints)
    follow_curve(trace, {time, trace(time)}, tolerance, load != nullptr ? limits::curve_subdivisions : 0,
                 line);
  return line;
}

}  // namespace phic::load
