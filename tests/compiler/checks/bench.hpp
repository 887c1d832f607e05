#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "compiler/checks/findings.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {

// A sensor with the clocks A, B and C, the optional rails VDD and SS, and the limits of one row.
class Bench {
 public:
  explicit Bench(std::string_view limits);

  // Adds the sensor, and a drive with edges of 10 ns for each clock that `text` does not drive.
  std::string design(const std::string& text) const;
  checks::Findings check(const std::string& text) const;
  // The first mode's VCD over so many microseconds, as a capture.
  checks::Findings recapture(const std::string& text, int microseconds,
                             std::optional<double> sample_rate = {}) const;

  // With `kept` in place of "@" there is no error or warning. With `broken` there is one, which is returned.
  Diagnostic fault_past(const std::string& text, std::string_view kept, std::string_view broken) const;

 private:
  Scratch folder_;
};

// The errors and warnings, a line for each.
std::string fault_lines(const checks::Findings& findings);
// Whether a message or one of its notes holds the words.
bool mentions(const checks::Findings& findings, std::string_view words);

}  // namespace phic::test
