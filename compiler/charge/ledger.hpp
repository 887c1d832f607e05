#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "compiler/budget.hpp"
#include "compiler/charge/delivery.hpp"
#include "compiler/charge/electrodes.hpp"
#include "compiler/charge/fault.hpp"

namespace phic::charge {

// After a fault the charge may never be in the same state twice, so nothing can be skipped.
inline constexpr std::size_t readouts_after_fault = 32;

// What became of a mode's picture under one binding.
struct Verdict {
  std::vector<Fault> faults;         // none is a consequence of another
  std::optional<Moment> shutter;     // a picture pixel came out during a substrate pulse
  std::optional<Fault> black_stays;  // a `short_line` that leaves only black columns behind
  Delivery delivery;                 // without times and rates

  bool is_partial = false;  // so many readouts came after a fault that the rest of the cycle was left

  std::optional<Moment> read;  // the end of the first readout pulse that gave a picture
  std::size_t read_gate = 0;
  double frames = 0;  // in a cycle
  // The first and the last line of the longest field.
  Moment first_line;
  Moment last_line;

  bool has_fault() const { return !faults.empty(); }
};

// Holds what comes out of the sensor to the mode's claim. But for `counts`, telling it the same thing
// twice changes no verdict, which is what lets repeats be skipped.
class Ledger {
 public:
  // In this cycle.
  struct Counts {
    std::uint64_t fields = 0;
    std::uint64_t pictures = 0;  // deliveries of the first claimed row
  };

  Ledger(const Electrodes& electrodes, const Claim& claim, Budget& budget);

  void begin_cycle();
  void note_pulse(std::size_t gate, bool drained, const Moment& moment);
  // Returns the number of the new readout.
  std::size_t begin_field(std::size_t gate, const Moment& moment);
  void note_read(std::size_t field, std::size_t gate) { fields_[field].gates |= 1U << gate; }
  void add_fault(std::size_t field, const Fault& fault);
  // The line has come out of that register, or as much of it as will before `end`.
  void judge(const ScanLine& line, std::size_t output, const Moment& end);

  bool claims_row(std::int64_t row) const { return row >= rows_.first && row <= rows_.last; }
  const Claim& claim() const { return claim_; }
  // The mode has a fault, and has been followed far enough to show any other.
  bool hopeless() const { return hopeless_; }
  Verdict verdict() const;

  Counts counts;

 private:
  // One readout.
  struct Field {
    Moment read;
    std::size_t gate = 0;           // the first
    unsigned gates = 0;             // all that gave it rows
    std::vector<Fault> faults;      // one of each kind
    bool delivers = false;          // some claimed line came out whole
    std::optional<Moment> shutter;  // in a line that has a fault too
    std::int64_t lines = 0;         // whole, on the first output
    Moment first_line;
    Moment last_line;
    std::optional<std::pair<std::int64_t, std::size_t>> pairing;  // the first full line's row and output
  };

  // What the reset gate and the substrate did to the claimed columns of a line.
  struct Sampling {
    std::optional<Fault> fault;
    std::optional<Moment> shutter;
  };

  std::optional<Fault> row_fault(const ScanLine& line) const;
  std::optional<Fault> column_fault(const ScanLine& line, const Moment& end) const;
  const Sampling& sampling_of(const ScanLine& line);
  Sampling sample(const ScanLine& line) const;
  void deliver(const ScanLine& line, std::size_t output, const Moment& end);

  bool excused(const Field& field, const Fault& fault) const;
  Fault over_frame(const Field& field, Fault fault) const;
  bool is_flush(const Field& field) const;
  std::vector<Fault> ranked_faults(bool complete) const;
  std::vector<Fault> faults() const;
  std::optional<Fault> missing_rows() const;
  std::optional<Fault> unread_rows() const;
  std::optional<Fault> field_fault() const;
  Delivery found_delivery() const;

  const Electrodes& electrodes_;
  const OldStructure& structure_;
  const Claim& claim_;
  Budget& budget_;
  Claim::Window rows_;
  Claim::Window columns_;

  int cycle_ = -1;
  std::vector<int> delivered_in_;  // for each row, the last cycle in which it came out whole, or -1
  std::vector<Field> fields_;
  unsigned pulsed_ = 0;  // the read gates that gave charge in this cycle
  std::optional<Moment> drained_pulse_;
  unsigned outputs_ = 0;
  std::int64_t whole_columns_;
  std::optional<Moment> shutter_;
  std::optional<Fault> black_stays_;
  bool clocked_ = false;                     // some line has moved
  std::optional<std::size_t> first_faulty_;  // of the fields
  bool hopeless_ = false;
  bool is_partial_ = false;

  // Lines are clocked in few ways.
  std::vector<std::pair<ScanLine, Sampling>> samplings_;
};

}  // namespace phic::charge
