#pragma once

#include <string>
#include <vector>

#include "compiler/capture/volt_levels.hpp"
#include "compiler/checks/probes.hpp"

namespace phic::capture {

// A pin, a signal or a rail whose volts were recorded.
struct VoltProbe {
  std::string subject;
  const formats::Channel* channel = nullptr;
  bool inverted = false;
  VoltLevels levels;
};

// What a capture shows of one drive or rail.
struct MeasuredPart {
  struct Figure {
    std::string key;  // as in a `drive`; empty for a rail
    std::string unit;
    std::optional<double> measured;
    double uncertainty = 0;
    std::optional<double> stated;
  };

  std::string name;
  bool is_rail = false;
  std::vector<Figure> figures;
  std::vector<std::string> settings;  // that the drive keeps: "idle = high"
};

// The board, with the figures that its probes show in place of the stated ones. The channels must outlive it.
class MeasuredBoard {
 public:
  // Finds the probes' levels. `origin` is the files' time at the capture's tick 0.
  MeasuredBoard(const Design& stated, std::vector<VoltProbe> probes, double origin);
  MeasuredBoard(const MeasuredBoard&) = delete;
  MeasuredBoard& operator=(const MeasuredBoard&) = delete;

  Design design;
  checks::Probes extremes;
  std::vector<VoltProbe> probes;
  std::vector<MeasuredPart> parts;
  Diagnostics notes;

 private:
  void take_rail(Rail& rail, const VoltProbe& probe);
  void take_pin(PinId id, const VoltProbe& probe);
  void take_levels(PinId id, const VoltProbe& probe);
  void describe_pin(PinId id, const VoltProbe& probe);
  const VoltProbe* probe_of(std::optional<PinId> id) const;

  const Design& stated_;
  double origin_;
  std::vector<std::pair<double, double>> readout_pulses_;
  std::map<PinId, double> offsets_;  // from a channel's volts to the pin's
};

}  // namespace phic::capture
