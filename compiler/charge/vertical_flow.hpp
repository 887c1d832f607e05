#pragma once

#include "compiler/charge/ledger.hpp"

namespace phic::charge {

// Moves the rows through the sections of the vertical register.
//
// The packets of a section all move alike, so one PacketColumn stands for thousands. Those near the join of
// two sections see both sets of clocks: for each edge they are taken off their column and moved one by one,
// and then whatever lies a cell apart is put together again.
class VerticalFlow {
 public:
  VerticalFlow(const SensorGraph& graph, Ledger& ledger, ChargeState& held);

  // One row of each lit cell, in the wells under `landing`. With no `landing`, in the cell's own well.
  std::vector<PacketColumn> land(std::int64_t row_of_cell, PinMask landing, PinMask high) const;
  // Tells the ledger of each ruin, and drops the charge that can be followed no further.
  void report_ruins(const Moment& moment);
  void mark_merges(const Moment& moment);
  // Returns the rows that leave by the first end, and by the last.
  std::array<MergedRow, 2> move(const Switch& change, const Moment& moment);

  // Rows that will not come out: the claimed ones, and the others of the picture.
  struct Losses {
    std::array<Fault, 2> faults;

    Losses(FaultKind kind, const Moment& moment);
    void count(bool claimed, std::int64_t row, std::int64_t rows, std::int64_t shifts);
  };
  void count_rows(const PacketColumn& train, Losses& losses) const;
  void report(const Losses& losses);

 private:
  bool is_near_join(std::int64_t electrode) const;
  std::int64_t last_front(const PacketColumn& train) const;
  std::uint64_t window_at(std::int64_t electrode, PinMask high, std::uint64_t first_wells) const;
  PacketColumn take_packets(PacketColumn& train, std::int64_t packets) const;
  void peel(std::vector<PacketColumn>& trains) const;
  void pile_up(std::vector<PacketColumn>& trains, const Moment& moment) const;
  void coalesce(std::vector<PacketColumn>& trains) const;
  void settle(PacketColumn& train, PinMask high, std::uint64_t first_wells) const;
  void shift(const Switch& change, const Moment& moment);
  MergedRow unload(bool at_last_end, PinMask high, const Moment& moment);
  bool is_last_to_leave(const PacketColumn& train) const;
  void drain(PinMask high, const Moment& moment);

  const SensorGraph& graph_;
  Ledger& ledger_;
  ChargeState& held_;
  std::int64_t pitch_;  // rows to a cell
  bool is_two_ended_;
  PinMask clocks_ = 0;
  PinMask drains_ = 0;
  std::array<PinMask, 2> first_gates_{};  // at each end, if there is one
};

}  // namespace phic::charge
