#pragma once

#include "compiler/charge/ledger.hpp"

namespace phic::charge {

// Moves the charge, event by event, and tells the ledger what becomes of it.
class Flow {
 public:
  Flow(const Electrodes& electrodes, Ledger& ledger);

  void apply(const Event& event, const Moment& moment);
  // With no charge anywhere, only a readout pulse can change anything.
  bool empty() const;
  // The pixel clocks after which the horizontal registers hold nothing.
  std::int64_t pixels_left() const;

  ChargeState held;

 private:
  void read(std::size_t gate, std::uint64_t wells, const Moment& moment);
  bool joins_readout(const PacketColumn& fresh) const;
  void begin_readout(std::size_t gate, const Moment& moment);
  void abandon_rows(const Moment& moment);
  void move_trains(const Switch& change, const Moment& moment);
  void ruin(PacketColumn& train, FaultKind kind, const Moment& moment);
  void mark_merges(const Moment& moment);
  MergedRow unload_trains(const Switch& change, const Moment& moment);
  MergedRow cross_from(std::size_t from, const Switch& change, const Moment& moment);
  void pass_gates(std::size_t into, MergedRow arriving, const Switch& change, const Moment& moment);
  void drop(std::size_t into, const MergedRow& load, const Switch& change, const Moment& moment);
  void clock(std::size_t index, const Burst& burst, const Moment& moment);
  void end_line(std::size_t index, const Moment& moment);

  const Electrodes& electrodes_;
  Ledger& ledger_;
  std::int64_t stages_;
};

}  // namespace phic::charge
