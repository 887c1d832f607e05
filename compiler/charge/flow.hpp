#pragma once

#include "compiler/charge/horizontal_flow.hpp"
#include "compiler/charge/vertical_flow.hpp"

namespace phic::charge {

// Moves the charge, event by event, and tells the ledger what becomes of it. This part decides where one
// readout ends and the next begins.
class Flow {
 public:
  Flow(const SensorGraph& graph, Ledger& ledger);
  Flow(const Flow&) = delete;
  Flow& operator=(const Flow&) = delete;

  void apply(const Event& event, const Moment& moment);
  // With no charge anywhere, only a readout or an awaited sync can change anything.
  bool empty() const;
  const HorizontalFlow& registers() const { return horizontal_; }

  ChargeState held;

 private:
  void read(std::size_t gate, PinMask high, const Moment& moment);
  void read_line(const Switch& change, const Moment& moment);
  void expose(const Switch& change, const Moment& moment);
  bool is_pause(const Switch& change) const;
  void add_trains(const std::vector<PacketColumn>& fresh, const Moment& moment);
  void begin_readout(const Moment& moment, Ticks exposure = 0);
  void abandon_rows(const Moment& moment);

  const SensorGraph& graph_;
  Ledger& ledger_;
  VerticalFlow vertical_;
  HorizontalFlow horizontal_;
};

}  // namespace phic::charge
