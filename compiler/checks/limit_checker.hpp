#pragma once

#include <deque>
#include <map>
#include <set>
#include <vector>

#include "compiler/checks/capture_evidence.hpp"
#include "compiler/checks/findings.hpp"

namespace phic::checks {

using LimitId = std::size_t;

// Compares readings with limits, keeps the worst of each, and makes one finding of each mistake.
class LimitChecker {
 public:
  // `capture` is null for a design.
  explicit LimitChecker(const load::PinModel& model, CaptureEvidence* capture = nullptr)
      : model_(&model), capture_(capture) {}

  bool is_capture() const { return capture_ != nullptr; }
  const CaptureEvidence* capture() const { return capture_; }
  double sample_uncertainty() const { return is_capture() ? capture_->sample_uncertainty : 0; }
  // With what the probes of these pins add.
  double sample_uncertainty(const std::vector<std::string>& pins) const {
    return is_capture() ? capture_->sample_uncertainty + capture_->time_error(pins) : 0;
  }
  const Probes* probes() const { return is_capture() ? capture_->probes : nullptr; }
  // Null unless the pin's volts were recorded.
  const ProbedPin* probed(std::optional<PinId> pin) const;

  // Whether the rails can meet a row's conditions.
  bool applies(const Citation& citation) const;
  // A limit that does not apply loses its figures.
  LimitId add(Limit limit);
  const Limit& limit(LimitId id) const { return limits_[id]; }
  // True unless the limit is broken. One from another table than the reading's is passed over.
  bool compare(LimitId id, const Reading& reading);
  // Both extremes, each with `reading.value` added.
  void compare(LimitId id, const Observed& observed, Reading reading);
  // A finding that is not about one value. One that is reported again is given once.
  void report(Diagnostic diagnostic);
  // For a value that most_at_any_corner() finds: a note, if it cannot try every corner of these unknowns.
  void report_skipped_corners(const std::string& topic, const load::Unknowns& unknowns, PinId pin);
  const Scenario& keep(Scenario scenario) { return scenarios_.emplace_back(std::move(scenario)); }

  // For a capture: a clock whose mean period breaks a limit has some period that does.
  void settle_periods();
  // For a capture, whose table is only known at its end. If it never is, what would break one table and not
  // all of them is `unverified`.
  void settle_speed(Speed speed);
  // For a capture: says which limits had nothing to be measured on.
  void report_unmet_limits(Speed speed);
  // After every mode of a design was played: says which limits were never compared with anything. That is a
  // warning for the design's own `require`, and a note for a datasheet's row.
  void report_unused_limits();
  Findings finish() const;

 private:
  struct Fault {
    Diagnostic diagnostic;
    double excess = 0;
    bool proven = true;
    When when;
    std::set<std::string> modes;
  };

  bool compare_side(LimitId id, const Reading& reading, Violation side, Measurement::Bound bound);
  void measure(LimitId id, const Reading& reading, Violation side, Measurement::Bound bound);
  Diagnostic describe(LimitId id, const Reading& reading, Violation side, bool typical) const;
  std::vector<const Limit*> unused_limits() const;
  bool is_reported_for_one_pin(LimitId id, const Fault& fault) const;
  Diagnostic located(LimitId id, const Fault& fault) const;

  const load::PinModel* model_;
  CaptureEvidence* capture_;
  Scenario observation_;
  std::deque<Limit> limits_;
  std::deque<Scenario> scenarios_;
  std::map<std::tuple<LimitId, Measurement::Bound, std::string>, Measurement> measurements_;
  std::map<std::tuple<LimitId, bool, Span>, Fault> faults_;
  std::vector<bool> compared_;  // for each limit
  Diagnostics reports_;
};

}  // namespace phic::checks
