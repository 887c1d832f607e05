#pragma once

#include <string>

#include "compiler/capture/capture.hpp"

namespace phic::text::findings {

// How much was checked, the picture that was found, and the measured drives as phi.
std::string capture_text(const std::string& path, const capture::CaptureSummary& summary);

}  // namespace phic::text::findings
