#include <algorithm>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "backends/text/findings/annotation.hpp"
#include "backends/text/findings/text.hpp"
#include "dsl/wording.hpp"

namespace phic::text::findings {
namespace {

bool fails_test(const Diagnostic& each) { return effective_severity(each) == Severity::error; }

// An error fails, a waived finding is skipped, and a warning or a note passes with its text.
std::string junit_result(const Sources& sources, const Diagnostic& diagnostic) {
  const std::string text = xml_escaped(diagnostic_text(sources, diagnostic));
  const std::string message = xml_escaped(one_line_message(diagnostic));
  if (diagnostic.waiver) return fmt::format("<skipped message=\"{}\">{}</skipped>", message, text);
  if (!fails_test(diagnostic)) return fmt::format("<system-out>{}</system-out>", text);
  return fmt::format("<failure type=\"{}\" message=\"{}\">{}</failure>", diagnostic.rule, message, text);
}

std::string junit_suite(const CheckRun& run, const CheckedFile& file) {
  const std::string design = xml_escaped(repository_path(run, file.path));
  const Diagnostics& diagnostics = file.review.diagnostics;
  const bool passed = !file.review.failed();
  std::string suite = fmt::format(
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\">\n", design,
      diagnostics.size() + (passed ? 1 : 0), std::ranges::count_if(diagnostics, fails_test),
      std::ranges::count_if(diagnostics, [](const Diagnostic& each) { return each.waiver.has_value(); }));
  if (passed)
    suite += fmt::format("    <testcase classname=\"{0}\" name=\"no errors\" file=\"{0}\"/>\n", design);

  // GitLab drops a case whose name is taken, so each is numbered.
  int number = 0;
  for (const Diagnostic& each : diagnostics) {
    const auto place = repository_place(run, file.sources, each.span);
    const std::string pins = each.pins.empty() ? "" : " on " + xml_escaped(join_words(each.pins));
    suite += fmt::format("    <testcase classname=\"{}\" name=\"{}. {}{}\" file=\"{}\" line=\"{}\">\n",
                         design, ++number, each.rule, pins, place ? xml_escaped(place->path) : design,
                         place ? place->begin.line : 1);
    suite += fmt::format("      {}\n    </testcase>\n", junit_result(file.sources, each));
  }
  return suite + "  </testsuite>\n";
}

}  // namespace

std::string junit_report(const CheckRun& run) {
  std::string report = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"phic\">\n";
  for (const CheckedFile& file : run.files) report += junit_suite(run, file);
  return report + "</testsuites>\n";
}

}  // namespace phic::text::findings
