#pragma once

#include <map>
#include <memory>
#include <vector>

#include "compiler/budget.hpp"
#include "compiler/charge/sensor_graph.hpp"
#include "compiler/simulate/packet.hpp"
#include "compiler/simulate/well.hpp"

namespace phic::simulate {

// Every well of the sections, each with its own charge. Electrodes count from the first end.
class VerticalRegister {
 public:
  VerticalRegister(const charge::SensorGraph& graph, Budget& budget);

  // The charge spreads into its well at the next settle().
  void put(std::int64_t electrode, Packet packet);
  // Lets each packet flow as these pins say, and empties what a drain reaches. Returns whether any did.
  bool settle(PinMask high);
  // The packet that touches the electrode at one end, if any.
  Packet take(bool at_last_end);
  // Null if no charge lies under the electrode.
  const Packet* under(std::int64_t electrode) const;
  bool empty() const { return filled_.empty(); }

 private:
  struct Filled {
    Well well;
    std::unique_ptr<Packet> packet;
  };

  // For each electrode, the well that it is part of; an empty one if it is low.
  const std::vector<Well>& wells_under(PinMask high);
  void find_wells(const std::vector<Well>& wells, Well from);
  void pour(Well into, std::unique_ptr<Packet> packet);
  bool drain(PinMask high);

  const charge::SensorGraph& graph_;
  Budget& budget_;
  std::vector<PinMask> electrodes_;
  PinMask pins_ = 0;
  std::vector<Filled> filled_;   // from the first end
  std::vector<Filled> settled_;  // the same, while settle() works
  bool sorted_ = true;
  std::vector<Well> found_;
  std::map<PinMask, std::vector<Well>> wells_;
};

}  // namespace phic::simulate
