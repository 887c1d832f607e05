#include "compiler/load/polyline.hpp"

namespace phic::load {

Polyline Polyline::from_edges(double initial, std::vector<Edge> edges) {
  if (edges.empty()) return {{{0, initial}}};
  std::ranges::sort(edges, {}, [](const Edge& edge) { return edge.ramp.start; });
  std::vector<double> times;
  for (const Edge& edge : edges) times.insert(times.end(), {edge.ramp.start, edge.ramp.end});
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());

  Polyline line;
  double settled = initial;
  auto unfinished = edges.begin();
  for (const double time : times) {
    for (; unfinished != edges.end() && unfinished->ramp.end <= time; ++unfinished)
      settled += unfinished->swing;
    double volts = settled;
    for (auto edge = unfinished; edge != edges.end() && edge->ramp.start < time; ++edge) {
      volts += edge->swing * edge->ramp.share(time);
    }
    line.points.push_back({time, volts});
  }
  return line;
}

double Polyline::at(double time) const {
  const auto next = std::ranges::upper_bound(points, time, {}, &Point::time);
  if (next == points.begin()) return next->volts;
  const Point& last = *(next - 1);
  if (next == points.end()) return last.volts;
  return last.volts + (next->volts - last.volts) * (time - last.time) / (next->time - last.time);
}

}  // namespace phic::load
