#pragma once

#include <string>

#include "dsl/diagnostic.hpp"

namespace phic::text::findings {

// One finding with its excerpt and carets, safe to print on a terminal. It ends in a line end.
std::string diagnostic_text(const Sources& sources, const Diagnostic& diagnostic, bool colour = false);

// Each of them, followed by an empty line.
std::string diagnostics_text(const Sources& sources, const Diagnostics& diagnostics, bool colour = false);

std::string_view severity_name(Severity severity);
// Its severity's name, or "waived".
std::string_view status_name(const Diagnostic& diagnostic);

}  // namespace phic::text::findings
