#include <cmath>

#include "compiler/limits.hpp"
#include "compiler/load/circuit.hpp"

namespace phic::load {
namespace {

double decay(double time, double time_constant) {
  constexpr double negligible_time_constants = 40;
  return time < negligible_time_constants * time_constant ? std::exp(-time / time_constant) : 0;
}

double largest_size(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace

double Circuit::settling_time(double share) const {
  double longest = 0;
  for (const Mode& mode : modes) {
    const double gain = largest_size(mode.drive) * largest_size(mode.output);
    if (gain > share) longest = std::max(longest, mode.time_constant * std::log(gain / share));
  }
  return longest;
}

Response::Response(const Circuit& circuit, const std::vector<Polyline>& sources) : circuit_(&circuit) {
  for (const Polyline& source : sources) {
    for (const Polyline::Point& point : source.points) times_.push_back(point.time);
  }
  std::ranges::sort(times_);
  times_.erase(std::unique(times_.begin(), times_.end()), times_.end());

  const std::size_t modes = circuit.modes.size();
  std::vector<double> targets(times_.size() * modes);
  for (std::size_t breakpoint = 0; breakpoint < times_.size(); ++breakpoint) {
    for (std::size_t branch = 0; branch < sources.size(); ++branch) {
      const double volts = sources[branch].at(times_[breakpoint]);
      for (std::size_t k = 0; k < modes; ++k)
        targets[breakpoint * modes + k] += circuit.modes[k].drive[branch] * volts;
    }
  }

  pieces_.resize(targets.size());
  for (std::size_t k = 0; k < modes; ++k) {
    const double time_constant = circuit.modes[k].time_constant;
    double value = targets[k];
    for (std::size_t breakpoint = 0, at = k; breakpoint < times_.size(); ++breakpoint, at += modes) {
      const double length = breakpoint + 1 < times_.size() ? times_[breakpoint + 1] - times_[breakpoint] : 0;
      const double slope = length > 0 ? (targets[at + modes] - targets[at]) / length : 0;
      const double start = targets[at] - slope * time_constant;
      pieces_[at] = {start, slope, value - start};
      value = start + slope * length + pieces_[at].lag * decay(length, time_constant);
    }
  }
}

double Response::pin_volts(std::size_t branch, double time) const {
  time = std::max(time, times_.front());
  const auto breakpoint =
      static_cast<std::size_t>(std::ranges::upper_bound(times_, time) - times_.begin()) - 1;
  const double since = time - times_[breakpoint];
  double volts = 0;
  std::size_t at = breakpoint * circuit_->modes.size();
  for (const Circuit::Mode& mode : circuit_->modes) {
    const Piece& piece = pieces_[at++];
    volts += mode.output[branch] *
             (piece.start + piece.slope * since + piece.lag * decay(since, mode.time_constant));
  }
  return volts;
}

double Response::peak(Ramp interval, const std::function<double(double)>& value) const {
  std::vector<double> breakpoints{interval.start};
  std::ranges::copy_if(times_, std::back_inserter(breakpoints),
                       [&](double time) { return time > interval.start && time < interval.end; });
  breakpoints.push_back(interval.end);
  double most = value(interval.start);
  // Things happen fastest just after a breakpoint, so the samples crowd there.
  for (std::size_t i = 1; i < breakpoints.size(); ++i) {
    constexpr double shrink = 0.7;
    double offset = breakpoints[i] - breakpoints[i - 1];
    for (int sample = 0; sample < limits::response_samples; ++sample, offset *= shrink)
      most = std::max(most, value(breakpoints[i - 1] + offset));
  }
  return most;
}

}  // namespace phic::load
