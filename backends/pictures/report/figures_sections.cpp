#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "backends/pictures/report/sections.hpp"
#include "backends/target.hpp"
#include "backends/text/sizing/sizing_report.hpp"
#include "compiler/review/margins.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::report {
namespace {

Html margin_bar(const checks::Measurement& each) {
  constexpr double thin = 0.1;
  std::string_view grade = each.share < thin ? "thin" : "ample";
  if (each.margin < 0) grade = "broken";
  if (each.bound == checks::Measurement::Bound::typical) grade = "typical";
  const double length = each.margin < 0 ? 100 : std::clamp(100 * each.share, 2.0, 100.0);
  const Html bar = element("span", "", {{"style", fmt::format("width:{:.0f}%", length)}});
  return styled("span", fmt::format("bar {}", grade), bar) + fmt::format("{:.1f} %", 100 * each.share);
}

Html margin_row(const checks::Measurement& each, bool names_mode) {
  const std::string subject =
      names_mode && !each.mode.empty() ? each.subject + ", in " + each.mode : each.subject;
  return table_row({margin_bar(each), format_si(each.margin, each.unit),
                    format_si(each.measured, each.unit, 4), review::limit_in_words(each),
                    element("code", each.rule.name()),
                    Html(subject) + styled("span", "source", each.citation)});
}

// What the target says of its tables when it is given no flags, or why it has none.
Html target_summary(const Design& design, const Target& target) {
  try {
    Html lines;
    for (const std::string& line : target.build({.design = design, .name = "timing"}).summary)
      lines += element("div", line);
    return lines;
  } catch (const DesignError& error) {
    return styled("span", "muted", std::string("not built: ") + error.what());
  } catch (const UsageError& error) {
    return styled("span", "muted", error.what());
  }
}

}  // namespace

Html margins_section(const ReportRequest& request) {
  constexpr std::size_t shown_at_first = 12;
  const std::vector<checks::Measurement> worst = review::worst_of_each_limit(request.review.measurements);
  if (worst.empty()) return element("p", "No limit was evaluated.");
  Html first;
  Html rest;
  for (std::size_t i = 0; i < worst.size(); ++i) {
    const bool is_broken = worst[i].margin < 0 && worst[i].bound != checks::Measurement::Bound::typical;
    (i < shown_at_first || is_broken ? first : rest) += margin_row(worst[i], request.review.modes.size() > 1);
  }
  const std::vector<Html> headings{"margin", "to spare", "worst case", "limit", "rule", "of"};
  Html html =
      element("p",
              "Closest first, with every tolerance at its worst. A margin is a share of half the allowed "
              "range, or of the limit if there is only one.") +
      table(headings, first, "margins");
  if (!rest.empty()) {
    html += element("details", element("summary", fmt::format("The rest of the {}", worst.size())) +
                                   table(headings, rest, "margins"));
  }
  return html;
}

Html drivers_section(const ReportRequest& request) {
  const Design& design = *request.compilation.design();
  const bool is_loaded =
      std::ranges::any_of(design.pins, [](const Pin& pin) { return pin.resistance.has_value(); });
  if (!is_loaded || request.review.malformed) return {};
  const sizing::Sizing sizing = sizing::size_drivers(design, review::select_modes(design, request.mode));
  if (sizing.drivers.empty()) return {};
  return element("p",
                 "What the sensor's load asks of each driver, and what the clocks draw from each rail.") +
         text_table(text::sizing::driver_table(sizing)) + text_table(text::sizing::power_table(sizing));
}

Html tables_section(const ReportRequest& request) {
  if (request.review.malformed) return {};
  // One of each family: the other FPGA targets hold the same table as `mem`.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> families{
      {{"mem", "FPGA sequencer"}, {"c", "C player"}, {"rp2040", "RP2040"}, {"avr", "AVR"}}};
  const std::vector<Target> targets = all_targets();
  Html rows;
  for (const auto& [name, title] : families) {
    const auto target = std::ranges::find(targets, name, &Target::name);
    if (target != targets.end())
      rows += table_row({title, target_summary(*request.compilation.design(), *target)});
  }
  return element("p",
                 "For all modes together, as phic build makes them with no further flags. "
                 "A flag such as --cpu-clock may suit a target that was not built.") +
         table({"target", "size"}, rows);
}

}  // namespace phic::pictures::report
