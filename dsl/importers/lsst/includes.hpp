#pragma once

#include <string>
#include <vector>

#include "dsl/importers/lsst/syntax.hpp"

namespace phic::lsst {

// The file and all that it includes, merged so that each name has its last definition. An include is looked
// for from the working folder, then beside the file that names it, then in `folders`.
File parse_with_includes(Sources& sources, FileId file, const std::vector<std::string>& folders,
                         Diagnostics& diagnostics);

}  // namespace phic::lsst
