#pragma once

#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "compiler/load/circuit.hpp"
#include "compiler/load/drivers.hpp"

namespace phic::load {

// One pin's volts against seconds.
using Trace = std::function<double(double)>;

// An equivalent circuit and the design's pins on its branches.
struct Load {
  Network network;
  std::vector<std::optional<PinId>> pins;  // a branch that nothing drives is grounded
  PinMask mask = 0;
  double settling = 0;  // seconds after a ramp until it no longer shows

  std::size_t branch_of(PinId pin) const;
};

// The waveform at the sensor's pins: the drivers' ramps, shaped by the load where a drive has `resistance`.
class PinModel : public Drivers {
 public:
  // `resistances` replaces what the design gives those pins.
  PinModel(const Design& design, double tick, const std::map<PinId, double>& resistances = {});

  const std::vector<Load>& loads() const { return loads_; }
  // Null unless the pin has a `resistance` and something to charge through it.
  const Load* load_on(PinId id) const;
  // Zero where the design gives none.
  const Uncertain& resistance(PinId id) const { return resistances_[id]; }

  // For a loaded pin, a window must hold its load's edges for Load::settling around the time of interest.
  EdgeTiming timing_at_pin(const EdgeWindow& window, std::size_t edge) const;
  // An edge that does not reach the threshold passes it as it ends.
  Uncertain time_at(const EdgeWindow& window, std::size_t edge, const Threshold& threshold) const;
  Trace trace(const EdgeWindow& window, PinId id, const Corner& corner = {}) const;
  Response respond(const EdgeWindow& window, const Load& load, const Corner& corner = {}) const;
  // Every tolerance that bears on the pin's trace.
  Unknowns unknowns(const EdgeWindow& window, PinId id) const;

  // Frees the timings that are remembered for windows.
  void forget() const {
    timings_.clear();
    passings_.clear();
  }

 private:
  const Circuit& circuit(const Load& load, const Corner& corner) const;
  double progress_at(const PinEdge& edge, const Threshold& threshold, const Corner& corner) const;
  std::vector<Uncertain> loaded_times(const EdgeWindow& window, std::size_t edge,
                                      const std::vector<Threshold>& thresholds) const;
  void add_load(Network network);

  std::vector<Uncertain> resistances_;
  std::vector<Load> loads_;
  mutable std::map<std::pair<PinMask, std::vector<BranchDrive>>, Circuit> circuits_;
  mutable std::map<std::pair<std::size_t, EdgeWindow>, EdgeTiming> timings_;
  mutable std::map<std::tuple<std::size_t, EdgeWindow, Threshold::Kind, double>, Uncertain> passings_;
};

// The time in [from, to] at which `passed` turns true, by bisection.
double time_when(double from, double to, const std::function<bool(double)>& passed);

}  // namespace phic::load
