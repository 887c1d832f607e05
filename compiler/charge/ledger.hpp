#pragma once

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "compiler/charge/delivery.hpp"
#include "compiler/charge/independent_faults.hpp"
#include "compiler/charge/output_stage.hpp"
#include "compiler/charge/rests.hpp"

namespace phic::charge {

// After a fault the charge may never be in the same state twice, so nothing can be skipped.
inline constexpr std::size_t readouts_after_fault = 32;

// What became of a mode's picture under one binding.
struct Verdict {
  // The charge that one gate gave to a readout.
  struct Gathering {
    std::size_t gate = 0;
    Moment pulse;  // the end of the first
  };
  // A readout that gives a picture. Its lines are the claimed ones that come out whole.
  struct Readout {
    std::vector<Gathering> gatherings;
    Moment until;  // any further pulses before this add to them
    Moment first_line;
    Moment last_line;
    std::size_t output = 0;                                       // the register of the first
    Claim::Window clocks;                                         // that bring the claimed columns out of it
    std::optional<std::pair<std::int64_t, std::size_t>> pairing;  // the first full line's row and register
  };
  // A readout that is neither delivered whole nor thrown away, beside one that is whole.
  struct PartlyDelivered {
    Fault fault;
    Moment read;
    bool is_likely_flush = false;
  };

  std::vector<Fault> faults;         // none is a consequence of another
  std::optional<Moment> shutter;     // a picture pixel came out during a substrate pulse
  std::optional<Fault> black_stays;  // a `short_line` that leaves only black columns behind
  std::optional<Fault> entry_shut;   // a line dropped in with the entry phase low
  std::optional<ShallowWell> shallow;
  std::optional<PartlyDelivered> partly_delivered;
  Delivery delivery;  // without times and rates
  // With no photodiodes: how much of the claim comes out whole, and how many readouts of a cycle give over
  // half of it.
  double whole_share = 0;
  std::size_t long_readouts = 0;
  // Of the longest exposure that delivers:
  bool is_brief = false;           // it is hardly longer than a line
  std::optional<Moment> wasted;    // the end of a longer one that is thrown away
  std::optional<Fault> doubt;      // if the waveform is cut off before a whole picture: what befell a readout
  bool spoils_long_lines = false;  // which a sweep does not: it gives a row few pixel clocks, or sums many
  bool is_unfinished = false;      // it is cut off so
  bool is_partial = false;         // so many readouts came after a fault that the rest of the cycle was left

  std::vector<Readout> readouts;  // in the order of one cycle
  double frames = 0;              // in a cycle
  double lines = 0;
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
    std::uint64_t lines = 0;
  };

  // What one pass of a loop told the ledger.
  struct Journal {
    std::vector<std::int64_t> rows;  // that came out whole
    std::vector<std::size_t> lines;  // the readout of each line that counted
    bool has_fault = false;

    bool is_like(const Journal& other) const {
      return !has_fault && !other.has_fault && lines == other.lines && rows.size() == other.rows.size();
    }
  };

  // `rests` is as for a Translator.
  Ledger(const SensorGraph& graph, Claim claim, const Rests* rests, Budget& budget);
  Ledger(const Ledger&) = delete;
  Ledger& operator=(const Ledger&) = delete;

  void begin_cycle();
  void note_pulse(std::int64_t row_of_cell, bool drained, const Moment& moment);
  // Returns the number of the new readout. `exposure` is that of a Switch.
  std::size_t begin_field(const Moment& moment, Ticks exposure);
  // For a latest readout that is still under way when the cycles recur: an earlier one shows how it ends.
  void forget_last_field() {
    if (fields_.back().faults.empty()) fields_.pop_back();
  }
  void note_read(std::size_t field, std::size_t gate, const Moment& moment);
  void note_shallow_well(std::size_t field, const ShallowWell& well);
  void add_fault(std::size_t field, const Fault& fault);
  // The line has come out of that register, or as much of it as will before `end`. True if it is whole.
  bool judge(const ScanLine& line, std::size_t output, const Moment& end);
  // So many more passes, each as far on from the one before as `second` is from `first`. Leaves `counts`.
  void repeat(const Journal& first, const Journal& second, std::int64_t passes);

  const Claim& claim() const { return claim_; }
  Claim::Window claimed_rows() const { return rows_; }
  bool claims_row(std::int64_t row) const { return claim_.has_row(structure_, row); }
  // The picture's rows, and the buffer rows that could spoil them.
  Claim::Window lit_rows() const;
  bool has_picture(const MergedRow& load) const {
    return load.highest >= 0 && load.lowest < structure_.rows.picture;
  }
  const OutputStages& outputs() const { return outputs_; }
  // The mode has a fault, and has been followed far enough to show any other.
  bool hopeless() const { return hopeless_; }

  // If the waveform is cut off, after so many ticks, what has not yet come out is not missing.
  Verdict verdict(const Recording* cut_off, Ticks ticks) const;

  // A waveform that plays once has no cycle to stand for the others, so its first readouts are not skipped.
  bool wants_each_readout() const { return fields_.size() < listed_readouts; }

  std::size_t listed_readouts = 0;
  Counts counts;
  std::optional<Journal> journal;  // is kept if it is there

 private:
  // One readout.
  struct Field {
    Moment read;
    Ticks exposure = 0;
    Verdict::Readout readout;
    unsigned rows_read = 0;         // bit n is set for row n of a cell
    std::vector<Fault> faults;      // one of each kind
    bool delivers = false;          // some claimed line came out whole
    bool is_counted = false;        // in Counts::fields
    bool begins_lines = false;      // some came out rightly as far as it got
    int scanned_lines = 0;          // claimed ones that got all their pixel clocks, up to 2
    std::optional<Moment> shutter;  // in a line that has a fault too
    std::optional<ShallowWell> shallow;
    std::size_t output = 0;  // the register of its first whole line
    std::int64_t lines = 0;  // whole, on that one
    Moment first_line;
    Moment last_line;

    bool is_whole() const;
  };
  // The exposures that tell a picture from a flush, on a sensor with no photodiodes.
  struct Longest {
    std::optional<Ticks> whole;
    std::set<Offset> whole_at;  // where in the cycle a readout has been whole
    Ticks any = 0;              // of the readouts that deliver, or if there are none, of all
  };

  std::optional<Fault> row_fault(const ScanLine& line) const;
  std::optional<Fault> column_fault(const ScanLine& line, std::size_t output, const Moment& end) const;
  void deliver(const ScanLine& line, std::size_t output, const Moment& end);

  Longest longest_exposures() const;
  bool excused(const Field& field, const Fault& fault, const Longest& longest) const;
  bool has_lasting_fault(const Field& field, const Longest& longest) const;
  Fault over_frame(const Field& field, Fault fault) const;
  bool is_flush(const Field& field) const;
  double share_delivered(const Field& field) const;
  bool exceeds_overscan(const Field& field) const { return share_delivered(field) > 0.1; }
  std::vector<Fault> ranked_faults(bool complete) const;
  RowScale row_scale() const;
  std::vector<Fault> faults(bool counts_fields) const;
  bool has_seen_cycle(const Recording& recording, Ticks ticks) const;
  std::vector<Fault> faults_so_far() const;
  std::optional<Fault> missing_rows() const;
  std::optional<Fault> unread_rows() const;
  std::optional<Fault> field_fault(bool counts_fields) const;
  std::optional<Verdict::PartlyDelivered> partly_delivered() const;
  std::vector<Verdict::Readout> readouts() const;
  bool is_delivered(std::int64_t row) const;
  Delivery found_delivery(bool counts_fields) const;

  const SensorGraph& graph_;
  const Structure& structure_;
  Claim claim_;
  const Rests* rests_;
  Claim::Window rows_;
  OutputStages outputs_;

  int cycle_ = -1;
  std::vector<int> delivered_in_;  // for each row, the last cycle in which it came out whole, or -1
  std::vector<Field> fields_;
  unsigned pulsed_ = 0;  // the rows of a cell that were read in this cycle
  std::optional<Moment> drained_pulse_;
  unsigned used_registers_ = 0;
  std::int64_t whole_columns_;
  std::optional<Moment> shutter_;
  std::optional<Fault> black_stays_;
  std::optional<Fault> entry_shut_;
  bool clocked_ = false;                     // some line has moved
  std::optional<std::size_t> first_faulty_;  // of the fields
  bool spoils_long_lines_ = false;
  bool hopeless_ = false;
  bool is_partial_ = false;
};

}  // namespace phic::charge
