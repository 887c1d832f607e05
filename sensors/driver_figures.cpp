#include "sensors/driver_figures.hpp"

#include <cmath>
#include <utility>

namespace phic {
namespace {

// Where in [from, to] a rising function reaches `value`.
template <typename Function>
double solve_rising(double from, double to, double value, Function function) {
  // The secant method, kept within the bracket. The function need not exist at 0.
  const double precision = 1e-11 * (to - from);
  double at = (from + to) / 2;
  double earlier = to;
  double earlier_error = function(to) - value;
  for (int step = 0; step < 100 && std::abs(at - earlier) > precision; ++step) {
    const double error = function(at) - value;
    (error > 0 ? to : from) = at;
    const double next = at - error * (at - earlier) / (error - earlier_error);
    earlier = std::exchange(at, next >= from && next <= to && next > 0 ? next : (from + to) / 2);
    earlier_error = error;
  }
  return at;
}

// A straight ramp that starts at time 0, and charges a capacitor through a resistor.
struct LoadedRamp {
  double length = 0;
  double time_constant = 0;

  double share_at(double time) const {
    const auto integral = [&](double t) {
      return t > 0 ? t + time_constant * std::expm1(-t / time_constant) : 0;
    };
    return (integral(time) - integral(time - length)) / length;
  }
  double time_at(double share) const {
    return solve_rising(0, length + 10 * time_constant, share, [&](double time) { return share_at(time); });
  }
};

constexpr double ten_to_ninety = 0.8;

LoadedRamp ramp_with_edge_time(double edge_time, double time_constant) {
  const auto loaded_time = [&](double length) {
    const LoadedRamp ramp{length, time_constant};
    return ramp.time_at(0.9) - ramp.time_at(0.1);
  };
  return {solve_rising(0, edge_time / ten_to_ninety, edge_time, loaded_time), time_constant};
}

double typical_figure(const Range& range) {
  const std::vector<double> stated = stated_figures(range);
  return range.typ.value_or((stated.front() + stated.back()) / 2);
}

template <typename Change>
void change_figures(Range& range, Change change) {
  for (std::optional<double>* each : {&range.min, &range.typ, &range.max}) {
    if (*each) *each = change(**each);
  }
}

}  // namespace

std::vector<double> stated_figures(const Range& range) {
  std::vector<double> stated;
  for (const std::optional<double>& each : {range.min, range.typ, range.max}) {
    if (each) stated.push_back(*each);
  }
  return stated;
}

std::optional<DriverChip::Column> without_test_load(const DriverChip::Output& output,
                                                    DriverChip::Column column) {
  if (output.test_load == 0) return column;
  for (std::size_t lower = 0; lower < column.transitions.size(); ++lower) {
    for (const bool rises : {true, false}) {
      Range& time = rises ? column.transitions[lower].rise : column.transitions[lower].fall;
      const double time_constant =
          typical_figure(column.resistances[rises ? lower + 1 : lower]) * output.test_load;
      if (stated_figures(time).front() <= time_constant * std::log(9)) return std::nullopt;
      // One delay stands for all of an output's edges, and is taken to be that of the lowest.
      if (lower == 0) {
        const LoadedRamp ramp = ramp_with_edge_time(typical_figure(time), time_constant);
        const double lag = ramp.time_at(output.delay_end) - output.delay_end * ramp.length;
        change_figures(rises ? column.rise_delay : column.fall_delay,
                       [&](double delay) { return delay - lag; });
      }
      change_figures(time, [&](double loaded) {
        return ramp_with_edge_time(loaded, time_constant).length * ten_to_ninety;
      });
    }
  }
  return column;
}

}  // namespace phic
