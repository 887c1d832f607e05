#include "backends/text/findings/text.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/printable.hpp"
#include "dsl/wording.hpp"

namespace phic::text::findings {
namespace {

// In characters.
constexpr std::size_t excerpt_context = 30;
constexpr std::size_t excerpt_marked = 70;

// A source line around a span, ready to print.
struct Excerpt {
  std::string before;
  std::string marked;
  std::string after;
};

std::string printable_source(std::string_view text) {
  std::string spaced;
  for (const char c : text) spaced += c == '\t' ? std::string_view("    ") : std::string_view(&c, 1);
  return printable(spaced);
}

Excerpt excerpt_of(const Sources& sources, Span span, std::uint32_t line_number) {
  const std::string_view line = sources.line(span.file, line_number);
  const std::size_t begin = span.begin - sources.file(span.file).line_starts[line_number - 1];
  std::string before(line.substr(0, begin));
  std::string marked(line.substr(begin, span.end - span.begin));
  std::string after(line.substr(begin + marked.size()));
  if (count_code_points(line) > limits::excerpt_characters) {
    if (count_code_points(marked) > excerpt_marked) after.clear();
    before = keep_last(before, excerpt_context);
    marked = keep_first(marked, excerpt_marked);
    after = keep_first(after, excerpt_context);
  }
  return {printable_source(before), printable_source(marked), printable_source(after)};
}

class DiagnosticPrinter {
 public:
  DiagnosticPrinter(const Sources& sources, const Diagnostic& diagnostic, bool colour)
      : sources_(sources), diagnostic_(diagnostic), colour_(colour) {
    widen_gutter(diagnostic.span);
    for (const Related& related : diagnostic.related) widen_gutter(related.span);
  }

  std::string print() const {
    std::string text = styled(severity_colour(),
                              fmt::format("{}[{}]", status_name(diagnostic_), printable(diagnostic_.rule)));
    text += styled(bold, ": " + short_printable(diagnostic_.message)) + "\n";
    text += place(diagnostic_.span, diagnostic_.label, "-->", '^', severity_colour());
    for (const Related& related : diagnostic_.related) {
      text += place(related.span, related.label, ":::", '-', blue);
    }
    for (const std::string& note : diagnostic_.notes) text += note_line(note);
    if (diagnostic_.waiver) return text + note_line("waived: " + *diagnostic_.waiver);
    return diagnostic_.help.empty() ? text : text + note_line("help: " + diagnostic_.help);
  }

 private:
  static constexpr std::string_view bold = "1";
  static constexpr std::string_view red = "1;31";
  static constexpr std::string_view yellow = "1;33";
  static constexpr std::string_view blue = "1;34";
  static constexpr std::string_view cyan = "1;36";

  void widen_gutter(Span span) {
    if (!span) return;
    gutter_ = std::max(gutter_, std::to_string(sources_.position(span.file, span.begin).line).size());
  }

  std::string_view severity_colour() const {
    if (diagnostic_.waiver || diagnostic_.severity == Severity::note) return cyan;
    return diagnostic_.severity == Severity::error ? red : yellow;
  }

  std::string styled(std::string_view style, const std::string& text) const {
    return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : text;
  }

  std::string margin(std::string_view number, std::string_view mark) const {
    return styled(blue, fmt::format("{:>{}}{}", number, gutter_, mark));
  }

  std::string note_line(std::string_view text) const {
    return fmt::format("{} {}\n", margin("", " ="), short_printable(text));
  }

  std::string place(Span span, const std::string& label, std::string_view arrow, char mark,
                    std::string_view style) const {
    if (!span) return label.empty() ? "" : note_line(label);
    const auto [line, column] = sources_.position(span.file, span.begin);
    const auto [before, marked, after] = excerpt_of(sources_, span, line);
    std::string marks(std::max<std::size_t>(display_width(marked), 1), mark);
    if (!label.empty()) marks += " " + short_printable(label);
    const std::string source = before + marked + after;
    const std::string bar = margin("", " |");
    return fmt::format("{} {}:{}:{}\n{}\n{}{}{}\n{} {}{}\n", margin("", arrow),
                       printable(sources_.file(span.file).name), line, column, bar,
                       margin(std::to_string(line), " |"), source.empty() ? "" : " ", source, bar,
                       std::string(display_width(before), ' '), styled(style, marks));
  }

  const Sources& sources_;
  const Diagnostic& diagnostic_;
  bool colour_;
  std::size_t gutter_ = 1;
};

}  // namespace

std::string diagnostic_text(const Sources& sources, const Diagnostic& diagnostic, bool colour) {
  return DiagnosticPrinter(sources, diagnostic, colour).print();
}

std::string diagnostics_text(const Sources& sources, const Diagnostics& diagnostics, bool colour) {
  std::string text;
  for (const Diagnostic& each : diagnostics) text += diagnostic_text(sources, each, colour) + "\n";
  return text;
}

std::string_view severity_name(Severity severity) {
  if (severity == Severity::note) return "note";
  return severity == Severity::error ? "error" : "warning";
}

std::string_view status_name(const Diagnostic& diagnostic) {
  return diagnostic.waiver ? "waived" : severity_name(diagnostic.severity);
}

}  // namespace phic::text::findings
