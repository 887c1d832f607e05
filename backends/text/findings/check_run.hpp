#pragma once

#include <string>
#include <vector>

#include "compiler/review/review.hpp"

namespace phic::text::findings {

struct CheckedFile {
  std::string path;  // as given
  Sources sources;
  review::Review review;
};

// All that one `phic check` found.
struct CheckRun {
  std::vector<CheckedFile> files;
  std::string root;  // the repository's folder, from which CI services count paths
  std::string version;
};

// The formats for programs. Each is the whole report.
std::string json_report(const CheckRun& run);
std::string sarif_report(const CheckRun& run);
std::string gitlab_report(const CheckRun& run);
std::string github_report(const CheckRun& run);
std::string junit_report(const CheckRun& run);

}  // namespace phic::text::findings
