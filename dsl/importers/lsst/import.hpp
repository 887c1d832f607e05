#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/diagnostic.hpp"

namespace phic::lsst {

// The text of a design that plays what the sequencer file does, or nothing after an error. Includes are
// added to `sources`; one that is found but cannot be read throws a UsageError.
std::optional<std::string> import_design(Sources& sources, FileId file,
                                         const std::vector<std::string>& include_folders,
                                         Diagnostics& diagnostics);

}  // namespace phic::lsst
