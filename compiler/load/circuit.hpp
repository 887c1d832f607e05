#pragma once

#include <functional>
#include <vector>

#include "compiler/load/polyline.hpp"
#include "sensors/sensor.hpp"

namespace phic::load {

// Stands for a wire: neither the nodal equations nor SPICE can take a resistor of 0 ohm.
inline constexpr double wire_ohms = 1e-4;

// What the board adds to one branch of a network.
struct BranchDrive {
  double resistance = 0;   // from the source to the pin
  double capacitance = 0;  // from the pin to ground

  auto operator<=>(const BranchDrive&) const = default;
};

// An equivalent circuit with its drivers, split into independent first-order modes. Mode k follows
// the sum over branches of `drive * source volts` with its time constant; a pin is the sum of `output *
// mode`.
struct Circuit {
  struct Mode {
    double time_constant = 0;
    std::vector<double> drive;
    std::vector<double> output;
  };

  std::vector<Mode> modes;

  static Circuit solve(const Network& network, const std::vector<BranchDrive>& drives);
  // How long after any source's step every pin is within `share` of the step from its final value.
  double settling_time(double share) const;
};

// The exact answer of a circuit, at rest until then, to a polyline from each branch's source.
class Response {
 public:
  // The circuit must outlive the response.
  Response(const Circuit& circuit, const std::vector<Polyline>& sources);

  double pin_volts(std::size_t branch, double time) const;
  // The largest value, during `interval`, of something that follows from the pins' volts.
  double peak(Ramp interval, const std::function<double(double)>& value) const;

 private:
  // From one breakpoint to the next, a mode is start + slope * t + lag * exp(-t / time constant).
  struct Piece {
    double start = 0;
    double slope = 0;
    double lag = 0;
  };

  const Circuit* circuit_;
  std::vector<double> times_;  // the breakpoints, where some source bends
  std::vector<Piece> pieces_;  // each breakpoint's modes, breakpoint after breakpoint
};

}  // namespace phic::load
