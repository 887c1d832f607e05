#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "compiler/capture/capture.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {

using Rules = std::multiset<std::string>;

// The rules of the errors and warnings.
inline Rules faults_in(const checks::Findings& findings) {
  Rules rules;
  for (const Diagnostic& each : findings.diagnostics) {
    if (each.severity != Severity::note) rules.insert(each.rule.name());
  }
  return rules;
}

// Null unless some message holds the words.
inline const Diagnostic* saying(const checks::Findings& findings, std::string_view words) {
  const auto found = std::ranges::find_if(findings.diagnostics, [&](const Diagnostic& each) {
    return each.message.find(words) != std::string::npos;
  });
  return found == findings.diagnostics.end() ? nullptr : &*found;
}

inline Diagnostic must_say(const checks::Findings& findings, std::string_view words) {
  const Diagnostic* found = saying(findings, words);
  REQUIRE_MESSAGE(found != nullptr, "nothing says: ", words);
  return *found;
}

inline std::string icx424_design() { return read_file(source_path("tests/data/icx424.phi")); }

inline capture::CaptureFindings check_files(const std::string& board, const capture::CaptureFiles& files) {
  return capture::check_capture(*compile_clean(board, {.board_only = true}).design(), {files});
}

// A folder that holds trace.vcd.
struct CaptureFolder : Scratch {
  checks::Findings check(const std::string& board, const std::vector<std::string>& maps = {},
                         std::optional<double> sample_rate = {}) const {
    return check_files(board, {{path("trace.vcd").string()}, maps, {sample_rate}}).findings;
  }

  std::string refusal(const std::string& board, const std::vector<std::string>& maps = {}) const {
    try {
      check(board, maps);
    } catch (const UsageError& error) {
      std::string message = error.what();
      const std::size_t folder = message.find(path().string());
      return folder == std::string::npos ? message : message.erase(folder, path().string().size());
    }
    return "not refused";
  }
};

}  // namespace phic::test
