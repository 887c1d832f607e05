#include "backends/pictures/report/report.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "backends/pictures/report/sections.hpp"
#include "backends/target.hpp"
#include "backends/text/findings/text.hpp"
#include "compiler/review/margins.hpp"
#include "dsl/wording.hpp"

namespace phic::pictures::report {
namespace {

struct Section {
  std::string_view id;
  std::string_view heading;
  Html (*content)(const ReportRequest& request);
  bool needs_design;
};

constexpr std::array page_sections{
    Section{"findings", "Findings", findings_section, false},
    Section{"waivers", "Waivers", waivers_section, false},
    Section{"unchecked", "Not checked", unchecked_section, false},
    Section{"margins", "Margins", margins_section, true},
    Section{"modes", "Modes", modes_section, true},
    Section{"drivers", "Drivers", drivers_section, true},
    Section{"tables", "Table sizes", tables_section, true},
};

// A design too large to picture still gets its verdict.
Html section_content(const Section& section, const ReportRequest& request) {
  try {
    return section.content(request);
  } catch (const DesignError& error) {
    return element("p", std::string("This part could not be made: ") + error.what());
  }
}

Html verdict(const review::Review& review) {
  const auto count = [&](std::string_view kind) {
    return std::ranges::count_if(review.diagnostics, [&](const Diagnostic& each) {
      return text::findings::status_name(each) == kind;
    });
  };
  std::vector<std::string> counts{count_of(count("error"), "error"), count_of(count("warning"), "warning")};
  if (count("waived") > 0) counts.push_back(fmt::format("{} waived", count("waived")));
  const auto limits = std::ssize(review::worst_of_each_limit(review.measurements));
  Html text = fmt::format("{}; {} evaluated. ", join_words(counts), count_of(limits, "limit"));
  if (std::ranges::count(review.diagnostics, rules::unverified, &Diagnostic::rule) > 0) {
    text += element("a", "Some could not be checked.", {{"href", "#unchecked"}});
  }
  const bool has_remarks = count("warning") + count("waived") > 0;
  const std::string style = review.failed() ? "error" : has_remarks ? "warning" : "pass";
  return element("p", element("strong", review.failed() ? "Fails" : "Passes") + text,
                 {{"id", "verdict"}, {"class", style}});
}

// The parts, the clock and the parameters that were reviewed.
Html design_facts(const ReportRequest& request) {
  std::vector<std::string> facts;
  if (const Design* design = request.compilation.design()) {
    if (design->sensor) facts.push_back(design->sensor->name);
    for (const Driver& driver : design->drivers) facts.push_back(driver.name + " is a " + driver.chip.name);
    facts.push_back("clock " + format_si(1 / design->seconds(1), "Hz", 6));
  }
  for (const std::string& define : request.defines) facts.push_back("-D " + define);
  facts.push_back("phic " + request.version);
  std::string line;
  for (const std::string& each : facts) line += (line.empty() ? "" : " · ") + each;
  return styled("p", "muted", line);
}

Html page_head(const ReportRequest& request) {
  return Html::trusted(R"(<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
)") + element("title", "Design review: " + request.path) +
         element(
             "style",
             Html::trusted(std::string(embedded_text(runtime_files(), "pictures/report/runtime/page.css"))));
}

}  // namespace

std::string html_report(const ReportRequest& request) {
  Html links;
  Html sections;
  for (const Section& section : page_sections) {
    if (section.needs_design && request.compilation.design() == nullptr) continue;
    const Html content = section_content(section, request);
    if (content.empty()) continue;
    const std::string id(section.id);
    links += element("a", section.heading, {{"href", "#" + id}});
    sections += element("section", element("h2", section.heading) + content, {{"id", id}});
  }
  const Html header = element("h1", "Design review: " + request.path) + design_facts(request) +
                      verdict(request.review) + element("nav", links);
  const Html body = element("body", element("header", header) + element("main", sections));
  return "<!DOCTYPE html>\n" +
         element("html", element("head", page_head(request)) + body, {{"lang", "en"}}).markup();
}

}  // namespace phic::pictures::report
