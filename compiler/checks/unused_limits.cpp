#include "compiler/checks/unused_limits.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/design/waivers.hpp"
#include "dsl/wording.hpp"

namespace phic::checks {
namespace {

// A `require` that lists several pins is one finding.
void add_unused_requirement(const Design& design, const Limit& limit, Diagnostics& findings) {
  Diagnostic found{.rule = "unused",
                   .severity = Severity::warning,
                   .message = "nothing in any mode shows " + limit.subject,
                   .span = limit.citation.span,
                   .label = "so this is never checked",
                   .help = "see that a mode plays the edges that it names, or remove it",
                   .pins = limit.pins};
  const auto same = std::ranges::find_if(findings, [&](const Diagnostic& each) {
    return each.span == found.span && is_waived(design, each) == is_waived(design, found);
  });
  if (same == findings.end()) return findings.push_back(std::move(found));
  same->notes.push_back("nor " + limit.subject);
  for (const std::string& pin : limit.pins) {
    if (std::ranges::count(same->pins, pin) == 0) same->pins.push_back(pin);
  }
}

}  // namespace

Diagnostics unused_limit_findings(const Design& design, const std::vector<const Limit*>& limits) {
  Diagnostics findings;
  std::vector<std::string> subjects;
  for (const Limit* limit : limits) {
    if (limit->is_designs_own()) {
      add_unused_requirement(design, *limit, findings);
    } else {
      subjects.push_back(limit->subject);
    }
  }
  if (subjects.empty()) return findings;
  findings.push_back({.rule = "unverified",
                      .severity = Severity::note,
                      .message = fmt::format("no mode plays the edges for {} of the datasheet",
                                             count_of(std::ssize(subjects), "limit")),
                      .span = design.sensor_span,
                      .notes = subjects,
                      .help = "that is right if these edges are never meant to happen"});
  return findings;
}

}  // namespace phic::checks
