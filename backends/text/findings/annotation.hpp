#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backends/text/findings/check_run.hpp"

// Findings as CI services want them: each at a place in the repository, and with a stable fingerprint.
namespace phic::text::findings {

struct RepositoryPlace {
  std::string path;  // from the root, with symbolic links resolved
  Position begin{1, 1};
  Position end{1, 1};  // just past the last character
};

struct Annotation {
  const CheckedFile* file = nullptr;
  const Diagnostic* diagnostic = nullptr;
  RepositoryPlace place;    // the design's first line, if the finding lies in no file
  std::string fingerprint;  // unique in the run, and the same when lines move or figures change
};

// Empty if the span lies in no file on disk.
std::optional<RepositoryPlace> repository_place(const CheckRun& run, const Sources& sources, Span span);
std::string repository_path(const CheckRun& run, const std::string& path);

std::vector<Annotation> annotations(const CheckRun& run);

// A waived finding counts as a note.
Severity effective_severity(const Diagnostic& diagnostic);

// The message on one line, with the reason if it is waived.
std::string one_line_message(const Diagnostic& diagnostic);
// That and a line for each note, but no excerpt.
std::string full_message(const Diagnostic& diagnostic);

}  // namespace phic::text::findings
