#pragma once

#include <string>

#include "dsl/importers/lsst/input_ranges.hpp"

namespace phic::lsst {

// The program as the text of a design. `origin` is the name of its file.
std::string write_design(const Program& program, const InputRanges& ranges, std::string_view origin);

}  // namespace phic::lsst
