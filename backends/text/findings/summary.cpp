#include "backends/text/findings/summary.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "backends/text/findings/capture_text.hpp"
#include "backends/text/findings/text.hpp"
#include "compiler/review/margins.hpp"
#include "dsl/wording.hpp"

namespace phic::text::findings {

std::string modes_text(const CheckedFile& file) {
  const std::string path = printable(file.path);
  if (file.review.capture) return capture_text(path, *file.review.capture);
  std::string text;
  for (const review::ModeSummary& mode : file.review.modes) {
    text +=
        fmt::format("{}: mode {}: {} ({}), {}\n", path, printable(mode.name), format_si(mode.seconds, "s", 4),
                    count_of(mode.ticks, "tick"), format_si(1 / mode.seconds, "Hz", 4));
    if (mode.delivery) text += fmt::format("  {}\n", printable(charge::describe(*mode.delivery)));
  }
  return text;
}

std::string margins_text(const CheckedFile& file) {
  const std::string path = printable(file.path);
  if (file.review.measurements.empty()) return fmt::format("No limit was evaluated for {}.\n\n", path);
  std::vector<std::vector<std::string>> rows{{"margin", "to spare", "measured", "limit", "rule", "of"}};
  for (const checks::Measurement& each : review::worst_of_each_limit(file.review.measurements)) {
    const bool names_mode = file.review.modes.size() > 1 && !each.mode.empty();
    rows.push_back({fmt::format("{:.1f} %", 100 * each.share), format_si(each.margin, each.unit),
                    format_si(each.measured, each.unit, 4), review::limit_in_words(each), each.rule.name(),
                    names_mode ? fmt::format("{}, in {}", each.subject, each.mode) : each.subject});
  }
  return fmt::format("Margins of {}, worst first:\n{}\n", path, aligned_table(rows, 3));
}

std::string summary_line(const CheckRun& run) {
  std::map<std::string_view, std::int64_t> counts;
  for (const CheckedFile& file : run.files) {
    for (const Diagnostic& each : file.review.diagnostics) ++counts[status_name(each)];
  }
  const auto failed =
      std::ranges::count_if(run.files, [](const CheckedFile& file) { return file.review.failed(); });
  std::string line = fmt::format("Checked {}: ", count_of(std::ssize(run.files), "file"));
  line += failed == 0 ? "no errors" : count_of(counts["error"], "error");
  if (failed > 0 && run.files.size() > 1) line += " in " + count_of(failed, "file");
  for (const std::string_view kind : {"warning", "note"}) {
    if (counts[kind] > 0) line += ", " + count_of(counts[kind], kind);
  }
  if (counts["waived"] > 0) line += fmt::format(", {} waived", counts["waived"]);
  return line + "\n";
}

}  // namespace phic::text::findings
