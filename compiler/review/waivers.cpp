#include "compiler/review/waivers.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "compiler/catalogue/catalogue.hpp"
#include "compiler/design/waivers.hpp"
#include "dsl/wording.hpp"

namespace phic::review {
namespace {

std::string waiver_in_words(const Waiver& waiver) {
  return fmt::format("the waiver of {}{}", waiver.rule, waiver.pin.empty() ? "" : " on " + waiver.pin);
}

std::string unused_waiver_help(const Waiver& waiver, const Diagnostics& findings) {
  if (catalogue::find_rule(waiver.rule) == nullptr) {
    const auto close = closest_name(waiver.rule, catalogue::rule_names());
    return fmt::format("there is no rule '{}'; {}", waiver.rule,
                       close ? fmt::format("did you mean '{}'?", *close) : "`phic explain` lists them");
  }
  for (const Diagnostic& finding : findings) {
    if (finding.rule.name() != waiver.rule || finding.waiver) continue;
    if (waiver_covers(waiver, finding)) return "only limits can be waived; this error has to be mended";
    if (!finding.pins.empty()) {
      return fmt::format("remove it, unless it was meant for the finding on {}", join_words(finding.pins));
    }
    return fmt::format("remove it, or for the finding that names no pin write: waive {}{}, \"...\";",
                       waiver.rule, finding.mode.empty() ? "" : " on " + finding.mode);
  }
  return "remove it, so that it cannot hide a later mistake";
}

}  // namespace

std::vector<Waiver> apply_waivers(const std::vector<Waiver>& waivers, Diagnostics& findings) {
  std::vector<Waiver> unused;
  for (const Waiver& waiver : waivers) {
    bool used = false;
    for (Diagnostic& finding : findings) {
      if (!waiver_covers(waiver, finding)) continue;
      used = true;
      if (!finding.waiver) finding.waiver = waiver.reason;
    }
    if (!used) unused.push_back(waiver);
  }
  return unused;
}

Diagnostic unused_waiver(const Waiver& waiver, const Diagnostics& findings) {
  return {
      .rule = "unused-waiver",
      .severity = Severity::warning,
      .message = waiver_in_words(waiver) + " waives nothing",
      .span = waiver.span,
      .help = unused_waiver_help(waiver, findings),
  };
}

Diagnostics repeated_waivers(const std::vector<Waiver>& waivers) {
  Diagnostics notes;
  std::map<std::pair<std::string, std::string>, Span> first_places;
  for (const Waiver& waiver : waivers) {
    const auto [first, is_new] = first_places.try_emplace({waiver.rule, waiver.pin}, waiver.span);
    if (is_new) continue;
    notes.push_back({.rule = "unused-waiver",
                     .severity = Severity::note,
                     .message = fmt::format("{} is given twice", waiver_in_words(waiver)),
                     .span = waiver.span,
                     .help = "remove one: only the first reason is shown",
                     .related = {{first->second, "first here"}}});
  }
  return notes;
}

}  // namespace phic::review
