#include "backends/text/findings/capture_text.hpp"

#include <cmath>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "dsl/wording.hpp"

namespace phic::text::findings {
namespace {

// In units that the language has.
std::string figure_as_phi(double value, const std::string& unit, int digits = 3) {
  if (unit == "V") return fmt::format("{:g} V", std::round(value * 1e3) / 1e3 + 0.0);
  return std::abs(value) < 1e-12 ? "0 ns" : format_si(value, unit, digits);
}

std::string figure_line(const std::string& start, const capture::MeasuredPart::Figure& figure) {
  const std::string code = fmt::format(
      "{} = {};", start, figure_as_phi(figure.measured.value_or(figure.stated.value_or(0)), figure.unit));
  if (!figure.measured) return fmt::format("{:<28} // not measured\n", code);
  return fmt::format("{:<28} // +- {}; the board has {}\n", code,
                     figure_as_phi(figure.uncertainty, figure.unit, 2),
                     figure.stated ? figure_as_phi(*figure.stated, figure.unit) : "none");
}

}  // namespace

std::string capture_text(const std::string& path, const capture::CaptureSummary& summary) {
  std::string text =
      fmt::format("{}: checked against {} of capture", path, format_si(summary.seconds, "s", 4));
  if (summary.sample_period > 0)
    text += fmt::format(", sampled every {}", format_si(summary.sample_period, "s"));
  if (summary.smoothing > 0)
    text +=
        fmt::format(", whose jitter leaves each time in doubt by {}", format_si(summary.smoothing, "s", 2));
  text += "\n";
  if (summary.delivery && summary.delivery->rows > 0) {
    const std::string& mode = summary.delivery->mode;
    text += fmt::format("  {}{}\n", mode == "capture" ? "" : fmt::format("as mode {}: ", printable(mode)),
                        printable(charge::describe(*summary.delivery)));
  }
  for (const capture::MeasuredPart& part : summary.measured) {
    if (part.is_rail) {
      text += figure_line("  rail " + printable(part.name), part.figures.front());
      continue;
    }
    text += fmt::format("  drive {} {{\n", printable(part.name));
    for (const capture::MeasuredPart::Figure& figure : part.figures)
      text += figure_line("    " + figure.key, figure);
    for (const std::string& setting : part.settings) text += fmt::format("    {};\n", printable(setting));
    text += "  }\n";
  }
  return text;
}

}  // namespace phic::text::findings
