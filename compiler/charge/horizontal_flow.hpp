#pragma once

#include "compiler/charge/ledger.hpp"

namespace phic::charge {

// Moves rows through the gates and along the horizontal registers, and hands each line to the ledger.
class HorizontalFlow {
 public:
  HorizontalFlow(const SensorGraph& graph, Ledger& ledger, ChargeState& held);

  // `arriving` are the rows that leave the vertical register by its first end, and by its last.
  void take_rows(const std::array<MergedRow, 2>& arriving, const Switch& change, const Moment& moment);
  void clock(const Burst& burst, const Moment& moment);
  void sync(unsigned syncs, const Moment& moment);
  void end_line(std::size_t index, const Moment& moment);

  // The pixel clocks after which the registers hold nothing.
  std::int64_t pixels_left() const;
  // The kinds of sync whose coming would change the state even of an empty sensor.
  unsigned awaited_syncs() const;
  // Smeared, or more rows than the mode bins.
  bool is_jumbled(const ScanLine& line) const {
    return line.smeared || line.load.rows > ledger_.claim().bin_rows;
  }

 private:
  MergedRow cross_to(std::size_t into, const Switch& change, const Moment& moment);
  void pass_gates(std::size_t into, MergedRow arriving, const Switch& change, const Moment& moment);
  void close_entry(std::size_t index, const Switch& change, const Moment& moment);
  void drop(std::size_t into, const MergedRow& load, const Switch::Entry& entry, const Moment& moment);
  void clock_line(std::size_t index, const Track& track, const Moment& moment);
  void begin_picture_line(std::size_t index, const Moment& moment);

  const SensorGraph& graph_;
  Ledger& ledger_;
  ChargeState& held_;
  std::int64_t lit_end_;   // the pixel clocks that bring out every stage that sees light
  std::int64_t line_end_;  // and those after which even the last bin has been sampled or lost
  unsigned declared_syncs_ = no_sync;
};

}  // namespace phic::charge
