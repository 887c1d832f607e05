#include "compiler/capture/capture_gaps.hpp"

#include <fmt/core.h>

#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

bool has_line(Word lines, const Line& line) { return (lines >> line.bit & 1) != 0; }

}  // namespace

void CaptureGaps::Occurrences::add(const LineInterval& interval) {
  if (count == 0) first = interval;
  if (interval.from != until) ++count;
  until = interval.to;
}

void CaptureGaps::add_unknown(const LineInterval& interval, Word had_levels) {
  if (!interval.recorded) {
    unrecorded_.add(interval);
    return;
  }
  for (const Line& line : design_.lines) {
    if (has_line(interval.unknown & had_levels, line)) unknown_[&line].add(interval);
  }
  if ((interval.unknown & ~had_levels) != 0) {
    // Lines that only come up one after another hide no edge.
    const Word known = ~interval.unknown & ~starting_last_.unknown;
    if (starting_last_.to == interval.from && ((interval.high ^ starting_last_.high) & known) != 0)
      starting_.add(interval);
    starting_last_ = interval;
  }
}

void CaptureGaps::add_undefined(const LineInterval& interval, PinMask pins, bool brief) {
  for (const PinId pin : pins_in(pins)) undefined_[{pin, brief}].add(interval);
}

std::string CaptureGaps::time_text(Ticks time) const { return format_si(time_.time_of(time), "s", 9); }

std::string CaptureGaps::line_names(Word lines) const {
  std::vector<std::string> names;
  for (const Line& line : design_.lines) {
    if (has_line(lines, line)) names.push_back(line.name);
  }
  return join_words(names);
}

Diagnostic CaptureGaps::finding(const Occurrences& gaps, Severity severity, std::string message) const {
  return {.rule = severity == Severity::error ? rules::capture : rules::unverified,
          .severity = severity,
          .message = std::move(message),
          .notes = {fmt::format("first at {} in the capture; {}", time_text(gaps.first.from),
                                count_of(gaps.count, "time"))},
          .time = time_.time_of(gaps.first.from),
          .count = gaps.count};
}

Diagnostic CaptureGaps::undefined_finding(PinId pin, const Occurrences& gaps, bool brief) const {
  std::vector<std::string> values;
  for (const Line& line : design_.lines) {
    if (line.pin == pin)
      values.push_back(fmt::format("{} = {:d}", line.name, has_line(gaps.first.high, line)));
  }
  const Pin& driven = design_.pins[pin];
  Diagnostic found = finding(gaps, brief ? Severity::note : Severity::error,
                             fmt::format("{} select no level of {}{}", join_words(values), driven.name,
                                         brief ? ", but for too short a time to tell from sampling" : ""));
  found.span = driven.span;
  found.pins = {driven.name};
  if (!brief) found.help = "if these lines are swapped or inverted in the capture, say so with --map";
  return found;
}

Diagnostics CaptureGaps::findings(Word had_levels) const {
  Diagnostics found;
  for (const Line& line : design_.lines) {
    if (has_line(had_levels, line) && !unknown_.contains(&line)) continue;
    found.push_back(
        has_line(had_levels, line)
            ? finding(unknown_.at(&line), Severity::error,
                      fmt::format("{} is unknown or floating after it has had a level", line.name))
            : Diagnostic{.rule = "capture",
                         .message = fmt::format("{} never has a level, so no timing is checked", line.name),
                         .help = "give it a value on reset, or pick another variable with --map"});
    found.back().span = line.span;
    found.back().pins = {design_.pins[line.pin].name};
  }
  for (const auto& [key, gaps] : undefined_) found.push_back(undefined_finding(key.first, gaps, key.second));
  if (unrecorded_.count > 0) {
    found.push_back(finding(unrecorded_, Severity::note,
                            "the capture was paused by $dumpoff, and that time is not checked"));
  }
  if (starting_.count > 0) {
    found.push_back(finding(starting_, Severity::note,
                            fmt::format("the edges before {} are not checked, for want of a level on {}",
                                        time_text(starting_last_.to), line_names(starting_last_.unknown))));
    found.back().notes.clear();
  }
  return found;
}

}  // namespace phic::capture
