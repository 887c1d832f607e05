#pragma once

#include <map>

#include "compiler/budget.hpp"
#include "compiler/charge/electrodes.hpp"
#include "compiler/simulate/packet.hpp"

namespace phic::simulate {

// Every well of the vertical register, each with its own charge.
class VerticalRegister {
 public:
  VerticalRegister(const charge::Electrodes& electrodes, Budget& budget);

  // The charge spreads into its well at the next settle().
  void put(std::int64_t electrode, Packet packet);
  // Lets each packet flow into the wells under or beside it. It is lost if there is none.
  void settle(PinMask high);
  // The packet that touches the last electrode, if any.
  Packet take_last();
  bool empty() const { return filled_.empty(); }

 private:
  // Electrodes [first, end), counted from the output end.
  struct Well {
    std::int64_t first = 0;
    std::int64_t end = 0;
  };
  struct Filled {
    Well well;
    Packet packet;
  };

  // For each electrode, the well that it is part of; an empty one if it is low.
  const std::vector<Well>& wells_under(PinMask high);
  void find_wells(const std::vector<Well>& wells, std::int64_t first, std::int64_t end);

  const charge::Electrodes& electrodes_;
  Budget& budget_;
  std::int64_t length_;
  std::vector<Filled> filled_;  // from the output end
  bool sorted_ = true;
  std::vector<Well> found_;
  std::map<PinMask, std::vector<Well>> wells_;
};

}  // namespace phic::simulate
