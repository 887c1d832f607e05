#pragma once

#include <string>
#include <vector>

#include "backends/text/findings/check_run.hpp"

// What a check says besides its findings, as text that is safe on a terminal.
namespace phic::text::findings {

// For each mode, how long a cycle takes and what it delivers; or how much of a capture was checked.
std::string modes_text(const CheckedFile& file);

// A table of every limit and how close the design comes to it, worst first.
std::string margins_text(const CheckedFile& file);

// "Checked 3 files: 2 errors in 1 file, 1 warning, 1 waived".
std::string summary_line(const CheckRun& run);

}  // namespace phic::text::findings
