#pragma once

#include <set>

#include "compiler/charge/charge.hpp"
#include "compiler/charge/follow.hpp"
#include "compiler/charge/messages.hpp"

namespace phic::charge {

// Follows one mode from each state that it is asked to start in: with its inputs at their defaults, then
// where its times are at their extremes, then for every other value, a box of them at a time; and all that
// again wherever a tolerance can swap two edges.
class ModeCheck {
 public:
  // Unless the mode `is_judged`, only its pins are followed, to find where it leaves them.
  ModeCheck(const Design& design, const PinDelays& delays, const std::vector<checks::OffRange>& off_range,
            const Mode& mode, bool is_judged, ChargeFindings& findings);

  // The start-up block's entry comes first. One that can make no lasting difference is skipped.
  void run(ModeEntry entry);
  const std::set<Levels>& exits() const { return follower_.exits(); }
  // The sensor's pins that a cycle may leave as it finds them.
  PinMask unset_pins() const { return unset_; }

 private:
  struct Scenario {
    Follower& follower;
    ModeEntry entry;
    const SwapCorner* corner = nullptr;
  };

  void run_first(ModeEntry& entry);
  OtherModes work_of_other_modes(const ModeEntry& entry);
  Verdict examine(const Scenario& scenario, const Binding& binding);
  void explain(const Scenario& scenario, Diagnostic& finding) const;
  Delivery with_times(const Verdict& verdict, const Playback& playback,
                      const std::vector<Exposure>& exposures) const;
  void examine_extremes(const Scenario& scenario, const Verdict& usual);
  void examine_waits(const Scenario& scenario);
  void sweep(const Scenario& scenario);
  void report_combinations();
  void report_unverified(const std::string& reason);

  const Design& design_;
  const PinDelays& delays_;
  const std::vector<checks::OffRange>& off_range_;
  const Mode& mode_;
  bool is_judged_;
  ChargeFindings& findings_;
  PinMask unset_;
  Budget budget_;
  Follower follower_;

  std::set<Levels> entered_;  // of the unset pins
  OtherModes others_;
  std::set<Binding> examined_;
  std::set<double> exposures_;
  std::string left_out_;  // if the work stops now
  bool has_stopped_ = false;
  bool fails_ = false;  // a waived fault or a warning does not count
  std::set<FaultKind> failed_kinds_;
  unsigned warned_ = 0;  // the kinds that warnings_in() has given
};

}  // namespace phic::charge
