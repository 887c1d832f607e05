#pragma once

#include "compiler/charge/horizontal_flow.hpp"
#include "compiler/charge/vertical_flow.hpp"

namespace phic::charge {

// With no photodiodes, a rest of the clocks may come while the picture of a longer one is still in the
// sensor. It is a pause if that is the picture, and an exposure if that is only being flushed.
// As a rule it is a pause only if it is the shorter rest, and the picture is unharmed and in no store.
struct Pauses {
  bool many = false;              // any shorter rest is one, and so is any that leaves the picture in a store
  std::optional<RestSite> after;  // every rest is one, for the picture of this exposure
};

// Moves the charge, event by event, and tells the ledger what becomes of it. This part decides where one
// readout ends and the next begins.
class Flow {
 public:
  Flow(const SensorGraph& graph, Ledger& ledger, Pauses pauses);
  Flow(const Flow&) = delete;
  Flow& operator=(const Flow&) = delete;

  void apply(const Event& event, const Moment& moment);
  // With no charge anywhere, only a readout or an awaited sync can change anything.
  bool empty() const;
  // Of the latest readout.
  bool holds_claimed_rows() const;
  // Ends each line that holds more rows than the mode bins.
  void judge_piles(const Moment& moment);
  // For another mode that clears the sections between two cycles.
  void flush_unclaimed();
  const HorizontalFlow& registers() const { return horizontal_; }

  ChargeState held;

 private:
  void read(std::size_t gate, PinMask high, const Moment& moment);
  void read_line(const Switch& change, const Moment& moment);
  void expose(const Switch& change, const Moment& moment);
  bool is_wanted(const PacketColumn& train) const;
  bool is_pause(const Switch& change) const;
  void add_trains(const std::vector<PacketColumn>& fresh, const Moment& moment);
  void begin_readout(const Moment& moment, Ticks exposure = 0);
  void abandon_rows(const Moment& moment);

  const SensorGraph& graph_;
  Ledger& ledger_;
  Pauses pauses_;
  VerticalFlow vertical_;
  HorizontalFlow horizontal_;
};

}  // namespace phic::charge
