#include "compiler/review/margins.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic::review {
namespace {

// So that a margin of exactly the asked share passes, whatever the rounding.
constexpr double share_rounding = 1e-9;

bool is_typical(const checks::Measurement& each) { return each.bound == checks::Measurement::Bound::typical; }

// A warning or a note does not count: then a broken limit would pass where one that is just met fails.
bool is_reported(const checks::Measurement& broken, const Diagnostics& findings) {
  return std::ranges::any_of(findings, [&](const Diagnostic& each) {
    const auto is_named = [&](const std::string& pin) { return std::ranges::count(each.pins, pin) > 0; };
    return each.rule == broken.rule && (each.severity == Severity::error || each.waiver) &&
           std::ranges::all_of(broken.pins, is_named);
  });
}

Diagnostic margin_finding(const checks::Measurement& each, double least_share) {
  Diagnostic found{
      .rule = "margin",
      .message = fmt::format("{} has a margin of {}, but --min-margin asks for {}", each.subject,
                             format_si(each.share, "%"), format_si(least_share, "%")),
      .span = each.span,
      .label =
          fmt::format("{}, and it must be {}", format_si(each.measured, each.unit, 4), limit_in_words(each)),
      .mode = each.mode,
      .pins = each.pins,
      .measured = each.measured,
      .limit = each.limit,
      .unit = each.unit,
  };
  if (!each.citation.empty()) found.notes.push_back("limit: " + each.citation);
  return found;
}

}  // namespace

void sort_by_margin(std::vector<checks::Measurement>& measurements) {
  std::ranges::stable_sort(measurements, {}, [](const checks::Measurement& each) {
    return std::pair(is_typical(each), each.share);
  });
}

std::vector<checks::Measurement> worst_of_each_limit(const std::vector<checks::Measurement>& sorted) {
  std::set<std::tuple<RuleId, std::vector<std::string>, std::string, checks::Measurement::Bound, double>>
      seen;
  std::vector<checks::Measurement> worst;
  for (const checks::Measurement& each : sorted) {
    if (seen.emplace(each.rule, each.pins, each.subject, each.bound, each.limit).second)
      worst.push_back(each);
  }
  return worst;
}

Diagnostics check_margins(const std::vector<checks::Measurement>& sorted, double least_share,
                          const Diagnostics& findings) {
  Diagnostics found;
  std::vector<std::string> estimates;
  Span first_estimate;
  for (const checks::Measurement& each : worst_of_each_limit(sorted)) {
    if (!each.rule.traits().needs_margin) continue;
    if (each.margin < 0 && is_reported(each, findings)) continue;
    if (each.is_estimate && std::ranges::count(estimates, each.subject) == 0) {
      if (estimates.empty()) first_estimate = each.span;
      estimates.push_back(each.subject);
    }
    if (is_typical(each) || each.share >= least_share - share_rounding) continue;
    found.push_back(margin_finding(each, least_share));
  }
  if (!estimates.empty()) {
    found.push_back(
        {.rule = "unverified",
         .severity = Severity::note,
         .message = "these ratings hold, but their margins leave out what the pins do during an edge",
         .span = first_estimate,
         .notes = {join_words(estimates)}});
  }
  return found;
}

std::string limit_in_words(const checks::Measurement& measurement) {
  const std::string limit = format_si(measurement.limit, measurement.unit, 4);
  if (is_typical(measurement)) return "typically " + limit;
  return (measurement.bound == checks::Measurement::Bound::min ? "at least " : "at most ") + limit;
}

}  // namespace phic::review
