#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "compiler/checks/electrical.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {

inline checks::Findings electrical_findings(const std::string& text) {
  const elaborate::Compilation compilation = compile_clean(text);
  std::vector<const Mode*> modes;
  for (const Mode& mode : compilation.design()->modes) modes.push_back(&mode);
  return checks::check_electrical(*compilation.design(), modes);
}

inline Diagnostics errors_in(const checks::Findings& findings) {
  Diagnostics errors = findings.diagnostics;
  std::erase_if(errors, [](const Diagnostic& each) { return each.severity != Severity::error; });
  return errors;
}

// A line for each error.
inline std::string error_messages(const std::string& text) {
  std::string lines;
  for (const Diagnostic& each : errors_in(electrical_findings(text))) lines += each.message + "\n";
  return lines;
}

// With `kept` in place of "@" the rule is measured and holds. With `broken` it is an error, of this value.
inline void both_sides(const std::string& text, const std::string& kept, const std::string& broken,
                       double measured) {
  CAPTURE(text);
  CAPTURE(kept);
  CAPTURE(broken);
  const checks::Findings right = electrical_findings(replaced(text, "@", kept));
  for (const Diagnostic& each : errors_in(right)) FAIL_CHECK(each.message);
  CHECK(std::ranges::count(right.measurements, rules::timing, &checks::Measurement::rule) > 0);
  const Diagnostics errors = errors_in(electrical_findings(replaced(text, "@", broken)));
  REQUIRE(!errors.empty());
  CHECK(errors.front().rule == "timing");
  CHECK(errors.front().measured.value_or(HUGE_VAL) == doctest::Approx(measured).epsilon(1e-6).scale(1e-12));
}

// "rule: message" of the first mistake in the source.
inline std::string first_mistake(const std::string& text) {
  const elaborate::Compilation compilation = elaborate::Compilation::from_text("design.phi", text);
  const Diagnostics& found = compilation.diagnostics();
  return found.empty() ? "none" : found.front().rule.name() + ": " + found.front().message;
}

}  // namespace phic::test
