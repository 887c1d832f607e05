#include "backends/text/findings/annotation.hpp"

#include <filesystem>
#include <map>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "backends/text/findings/text.hpp"
#include "dsl/wording.hpp"

namespace phic::text::findings {
namespace {

// FNV-1a, which unlike std::hash is the same everywhere.
std::uint64_t stable_hash(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

}  // namespace

std::string repository_path(const CheckRun& run, const std::string& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  const std::filesystem::path relative = std::filesystem::proximate(absolute, run.root, error);
  return error ? path : relative.generic_string();
}

std::optional<RepositoryPlace> repository_place(const CheckRun& run, const Sources& sources, Span span) {
  if (!span || !sources.file(span.file).on_disk) return std::nullopt;
  return RepositoryPlace{repository_path(run, sources.file(span.file).name),
                         sources.position(span.file, span.begin), sources.position(span.file, span.end)};
}

std::vector<Annotation> annotations(const CheckRun& run) {
  std::vector<Annotation> all;
  std::map<std::string, int> occurrences;
  for (const CheckedFile& file : run.files) {
    const RepositoryPlace first_line{repository_path(run, file.path)};
    for (const Diagnostic& each : file.review.diagnostics) {
      const RepositoryPlace place = repository_place(run, file.sources, each.span).value_or(first_line);
      const std::string identity = fmt::format("{}\n{}\n{}\n{}\n{}", each.rule, first_line.path, place.path,
                                               each.mode, join_words(each.pins));
      all.push_back(
          {&file, &each, place, fmt::format("{:016x}:{}", stable_hash(identity), ++occurrences[identity])});
    }
  }
  return all;
}

Severity effective_severity(const Diagnostic& diagnostic) {
  return diagnostic.waiver ? Severity::note : diagnostic.severity;
}

std::string one_line_message(const Diagnostic& diagnostic) {
  const std::string message = short_printable(diagnostic.message);
  return diagnostic.waiver ? fmt::format("{} (waived: {})", message, short_printable(*diagnostic.waiver))
                           : message;
}

std::string full_message(const Diagnostic& diagnostic) {
  std::string text = one_line_message(diagnostic);
  if (!diagnostic.label.empty()) text += "\n" + short_printable(diagnostic.label);
  for (const std::string& note : diagnostic.notes) text += "\n" + short_printable(note);
  if (!diagnostic.help.empty() && !diagnostic.waiver) text += "\nhelp: " + short_printable(diagnostic.help);
  return text;
}

}  // namespace phic::text::findings
