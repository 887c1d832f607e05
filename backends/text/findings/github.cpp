#include <algorithm>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "backends/text/findings/annotation.hpp"
#include "backends/text/findings/text.hpp"

namespace phic::text::findings {
namespace {

std::string workflow_escaped(std::string_view text, std::string_view reserved) {
  std::string escaped;
  for (const char c : printable_lines(text)) {
    escaped +=
        reserved.find(c) == std::string_view::npos ? std::string(1, c) : fmt::format("%{:02X}", int{c});
  }
  return escaped;
}

std::string workflow_property(std::string_view text) { return workflow_escaped(text, "%\n:,"); }

std::string workflow_command(const Annotation& annotation) {
  const Diagnostic& diagnostic = *annotation.diagnostic;
  const auto& [path, begin, end] = annotation.place;
  const Severity severity = effective_severity(diagnostic);
  // GitHub refuses columns on several lines.
  const std::string columns =
      begin.line == end.line ? fmt::format(",col={},endColumn={}", begin.column, end.column) : "";
  return fmt::format("::{} file={},line={},endLine={}{},title={}::{}\n",
                     severity == Severity::note ? "notice" : severity_name(severity), workflow_property(path),
                     begin.line, end.line, columns, workflow_property(diagnostic.rule),
                     workflow_escaped(full_message(diagnostic), "%\n"));
}

}  // namespace

std::string github_report(const CheckRun& run) {
  std::vector<Annotation> all = annotations(run);
  // A job shows only so many.
  std::ranges::stable_sort(all, {},
                           [](const Annotation& each) { return effective_severity(*each.diagnostic); });
  std::string report;
  for (const Annotation& each : all) report += workflow_command(each);
  return report;
}

}  // namespace phic::text::findings
