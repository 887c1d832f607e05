#pragma once

#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "compiler/elaborate/compilation.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {

// `text` after a 1 MHz clock and the signals A, B and C.
std::string generator(std::string_view text);
// tests/data/icx424.phi
const std::string& reference_design();

// A line for each finding: "LINE:COLUMN RULE: MESSAGE | LABEL | HELP", without the parts that it lacks.
std::string findings_of(const elaborate::Compilation& compilation);
std::string findings_of(std::string_view text, const elaborate::CompileOptions& options = {});

// The pin's level at each tick of the first mode's first cycle, as digits.
std::string trace_of(const elaborate::Compilation& compilation, std::string_view pin,
                     const std::vector<std::int64_t>& inputs = {});

// A design with one mistake.
struct Mistake {
  std::string text;
  std::string rule;
  std::string place;  // the text under the carets
  std::string words;  // somewhere in the finding
};

// Each must give that one finding and no other.
void check_mistakes(const std::vector<Mistake>& mistakes, std::string_view before = {});

}  // namespace phic::test
