#pragma once

#include <map>

#include "compiler/capture/line_stream.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::capture {

// Collects the intervals of a capture in which the pins have no levels to check, and words them as findings.
class CaptureGaps {
 public:
  CaptureGaps(const Design& design, const TimeBase& time) : design_(design), time_(time) {}

  // An interval with unknown lines, or one that was not recorded. `had_levels` are the lines that have had
  // one.
  void add_unknown(const LineInterval& interval, Word had_levels);
  // An interval in which the lines of `pins` select no level. A brief one may be an effect of sampling.
  void add_undefined(const LineInterval& interval, PinMask pins, bool brief);

  Diagnostics findings(Word had_levels) const;

 private:
  // One kind of gap, however often it comes.
  struct Occurrences {
    LineInterval first;
    Ticks until = -1;
    std::int64_t count = 0;

    void add(const LineInterval& interval);
  };

  Diagnostic finding(const Occurrences& gaps, Severity severity, std::string message) const;
  Diagnostic undefined_finding(PinId pin, const Occurrences& gaps, bool brief) const;
  std::string time_text(Ticks time) const;
  std::string line_names(Word lines) const;

  const Design& design_;
  TimeBase time_;
  Occurrences unrecorded_;
  Occurrences starting_;                  // edges while some line has had no level yet
  LineInterval starting_last_{.to = -1};  // the last interval in which one had not
  std::map<const Line*, Occurrences> unknown_;
  std::map<std::pair<PinId, bool>, Occurrences> undefined_;  // by pin, and whether brief
};

}  // namespace phic::capture
