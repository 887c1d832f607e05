#pragma once

#include <functional>
#include <string>
#include <vector>

#include "compiler/checks/monitor.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::checks {

// One thing that a design is held to, and the words for it.
struct Limit {
  RuleId rule;
  std::vector<std::string> pins;
  std::string subject;  // "the high time of RG"
  std::string phrase;   // what precedes the value in a message, if not "<subject> is": "RG is high for"
  std::string unit;
  Range range;
  Citation citation;
  std::string column;  // of the cited row: "twh"
  Speed speed;

  std::string owner;  // who asks for it, if not the sensor
  Severity severity = Severity::error;
  bool exclusive = false;  // the limit itself is too much
  double slack = 0;        // a share of the limit that is tolerated
  bool margin_is_estimate =
      false;                       // the limit is sure to hold, but the worst value is only near the true one
  bool is_width = false;           // so well under a typical figure is `off-typical`
  bool only_when_broken = false;   // no datasheet figure, so no measurement
  bool is_period = false;          // of a clock, each one of which is read; in seconds or hertz
  double level_weight = 1;         // times the errors of its pins' levels, in a capture of volts
  bool may_go_unmeasured = false;  // its condition may never hold, or another note says why not
  bool follows_from_single_pins = false;  // so it is not reported if one of its pins breaks the row by itself

  // From a `require`, which has a place but no table.
  bool is_designs_own() const { return citation.table.empty() && citation.span; }
};

// The values that something takes over all corners of the tolerances.
struct Extent {
  Extent(double low, double high) : least(low), most(high) {}
  // NOLINTNEXTLINE(google-explicit-constructor)
  Extent(const Uncertain& value) : Extent(value.least(), value.most()) {}

  double least;
  double most;
};

// The side of a limit that was broken.
struct Violation {
  double measured = 0;
  double limit = 0;
  bool too_low = false;
};

// One value that was met.
struct Reading {
  Extent value;
  Span span;  // what sets it
  When when;
  double uncertainty = 0;  // how far off the value may be, because a capture's samples are apart
  // Adds a label and help to the finding. Only called if the limit is broken.
  std::function<void(const Violation&, Diagnostic&)> explain;
  double offset = 0;         // added to the limit, if that depends on another reading
  double whole_seconds = 0;  // of which the value is a share, if it is one
  bool is_cut_off = false;   // by an end of the capture, so the time is at least this long
};

}  // namespace phic::checks
