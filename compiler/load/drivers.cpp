#include "compiler/load/drivers.hpp"

#include <cmath>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::load {
namespace {

// A straight ramp spends this much of its length between 10 % and 90 %.
constexpr double measured_part = 0.8;
// An edge whose time is not given still has a before and an after.
constexpr double shortest_ramp = 1e-13;

std::vector<const EdgeShape*> shapes_of(const Pin& pin) {
  std::vector<const EdgeShape*> shapes;
  for (std::size_t from = 0; from < pin.levels.size(); ++from) {
    for (std::size_t to = 0; to < pin.levels.size(); ++to) {
      if (from != to) shapes.push_back(&pin.edges[from][to]);
    }
  }
  return shapes;
}

Uncertain edge_time(const EdgeShape& shape) { return shape.time ? shape.time->value : 0; }

}  // namespace

Drivers::Drivers(const Design& design, double tick) : design_(&design), tick_(tick) {
  for (const Pin& each : design.pins) {
    const std::vector<const EdgeShape*> shapes = shapes_of(each);
    double delay = 0;
    for (const EdgeShape* shape : shapes)
      delay += shape->delay.value.nominal() / static_cast<double>(shapes.size());
    const double lag = std::round(delay / tick);
    double reach = 0;
    for (const EdgeShape* shape : shapes) {
      const Uncertain offset = shape->delay.value - lag * tick;
      const double half = std::max(edge_time(*shape).most() / measured_part, shortest_ramp) / 2;
      reach = std::max(reach, half + std::abs(offset.nominal()) + offset.spread());
    }
    if (std::abs(lag) + reach / tick > limits::driver_delay_ticks) {
      throw DesignError("too-large", each.span,
                        "the edges of " + each.name + " last more ticks than phic can follow");
    }
    delays_.push_back(delay);
    lags_.push_back(static_cast<Ticks>(lag));
    reaches_.push_back(reach);
  }
}

Uncertain Drivers::volts(PinId id, Level level) const {
  const Uncertain& unbiased = pin(id).levels[level].volts.value;
  return pin(id).bias ? unbiased + pin(id).bias->value : unbiased;
}

EdgeTiming Drivers::timing(const PinEdge& edge) const {
  const Uncertain middle = shape(edge).delay.value + seconds(edge.tick);
  const Uncertain time = edge_time(shape(edge));
  return {middle - time * shape(edge).lead, middle, middle + time * (1 - shape(edge).lead)};
}

Ramp Drivers::ramp(const PinEdge& edge, const Corner& corner) const {
  const EdgeShape& given = shape(edge);
  const double middle = seconds(edge.tick) + corner(given.delay.value);
  const double half = std::max(given.time ? corner(given.time->value) / measured_part : 0, shortest_ramp) / 2;
  // Far into a long window the shortest ramp is below what a double resolves.
  return {middle - half, std::max(middle + half, std::nextafter(middle, HUGE_VAL))};
}

Uncertain Drivers::volts_at(const EdgeWindow& window, PinId id, double time, const Corner& corner) const {
  std::array<double, max_levels> weights{};
  weights[window.before[id]] = 1;
  for (const PinEdge& edge : window.edges) {
    if (edge.pin != id) continue;
    const double share = ramp(edge, corner).share(time);
    weights[edge.from] -= share;
    weights[edge.to] += share;
  }
  Uncertain sum = pin(id).bias ? pin(id).bias->value : 0;
  for (std::size_t level = 0; level < max_levels; ++level) {
    if (weights[level] != 0) sum = sum + pin(id).levels[level].volts.value * weights[level];
  }
  return sum;
}

Polyline Drivers::polyline(const EdgeWindow& window, PinId id, const Corner& corner) const {
  const auto unbiased = [&](Level level) { return corner(pin(id).levels[level].volts.value); };
  std::vector<Polyline::Edge> edges;
  for (const PinEdge& edge : window.edges) {
    if (edge.pin == id) edges.push_back({ramp(edge, corner), unbiased(edge.to) - unbiased(edge.from)});
  }
  return Polyline::from_edges(corner(volts(id, window.before[id])), std::move(edges));
}

Unknowns Drivers::timing_unknowns(const EdgeWindow& window) const {
  Unknowns unknowns;
  for (const PinEdge& edge : window.edges) {
    collect_unknowns(shape(edge).delay.value, unknowns);
    if (shape(edge).time) collect_unknowns(shape(edge).time->value, unknowns);
  }
  return unknowns;
}

Unknowns Drivers::level_unknowns(const EdgeWindow& window) const {
  Unknowns unknowns;
  for (const PinEdge& edge : window.edges) {
    collect_unknowns(volts(edge.pin, edge.from), unknowns);
    collect_unknowns(volts(edge.pin, edge.to), unknowns);
  }
  return unknowns;
}

}  // namespace phic::load
