#include <algorithm>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/pictures/draw/formats.hpp"
#include "backends/pictures/draw/markers.hpp"
#include "backends/pictures/report/sections.hpp"
#include "backends/printable.hpp"
#include "backends/text/findings/text.hpp"
#include "backends/text/parts/limit_lines.hpp"

namespace phic::pictures::report {
namespace {

// The finding as `phic check` prints it, without its first line.
Html excerpt(const Sources& sources, const Diagnostic& finding) {
  const std::string text = text::findings::diagnostic_text(sources, finding);
  const std::string rest = text.substr(text.find('\n') + 1);
  return rest.empty() ? Html() : element("pre", rest);
}

Html finding_card(const ReportRequest& request, const draw::Marker& marker) {
  const Diagnostic& finding = *marker.finding;
  const Html number = marker.number > 0 ? styled("span", "number", std::to_string(marker.number)) : Html();
  Html card = element(
      "h3", number +
                element("code", fmt::format("{}[{}]", text::findings::status_name(finding), finding.rule)) +
                " " + short_printable(finding.message));
  if (finding.waiver) card += element("blockquote", *finding.waiver);
  card += excerpt(request.compilation.sources(), finding);
  if (marker.tick && marker.number <= limits::report_close_ups) {
    if (const auto view = draw::close_up(*request.compilation.design(), marker)) {
      card += element("figure", Html::trusted(draw::svg_picture(*view)));
    }
  }
  return styled("article", text::findings::status_name(finding), card);
}

// Errors and warnings have the numbers that they have in the charts. Notes have none.
std::vector<draw::Marker> numbered_findings(const ReportRequest& request) {
  const Design* design = request.compilation.design();
  std::vector<draw::Marker> markers;
  if (design != nullptr)
    markers = draw::all_markers(*design, design->default_binding(), request.review.diagnostics);
  for (const Diagnostic& finding : request.review.diagnostics) {
    if (design == nullptr || finding.severity == Severity::note) markers.push_back({.finding = &finding});
  }
  return markers;
}

Html cards_where(const ReportRequest& request, bool (*belongs)(const Diagnostic&)) {
  Html cards;
  for (const draw::Marker& marker : numbered_findings(request)) {
    if (belongs(*marker.finding)) cards += finding_card(request, marker);
  }
  return cards;
}

Html unchecked_rows(const Sensor& sensor) {
  std::vector<std::vector<std::string>> rows{{"datasheet table", "row", "why not"}};
  for (const text::parts::LimitLine& line : text::parts::limit_lines(sensor)) {
    const std::string row = line.citation.row + (line.subject.empty() ? "" : " (" + line.subject + ")");
    if (!line.checked) rows.push_back({line.citation.table, row, line.text});
  }
  return rows.size() > 1 ? text_table(rows) : Html();
}

}  // namespace

Html findings_section(const ReportRequest& request) {
  const Html cards = cards_where(
      request, [](const Diagnostic& each) { return !each.waiver && each.rule != rules::unverified; });
  return cards.empty() ? element("p", "None.") : cards;
}

Html waivers_section(const ReportRequest& request) {
  const Html cards = cards_where(request, [](const Diagnostic& each) { return each.waiver.has_value(); });
  return cards.empty() ? cards
                       : element("p", "The design accepts these, for the reasons that it gives.") + cards;
}

Html unchecked_section(const ReportRequest& request) {
  const Design* design = request.compilation.design();
  if (design == nullptr) return element("p", "The errors leave no waveform, so no limit was checked.");
  Html html = cards_where(
      request, [](const Diagnostic& each) { return !each.waiver && each.rule == rules::unverified; });
  for (const Mode& mode : design->modes) {
    if (request.mode && mode.name != *request.mode)
      html += element("p", "Mode " + mode.name + " was left out by --mode.");
  }
  html += design->sensor ? unchecked_rows(*design->sensor)
                         : element("p", "The design names no sensor, so no datasheet's limits apply.");
  return html +
         element(
             "p",
             "Every figure here is worked out from what the design states. None was measured on a board.");
}

}  // namespace phic::pictures::report
