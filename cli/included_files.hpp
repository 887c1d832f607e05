#pragma once

#include <vector>

#include "backends/text/findings/check_run.hpp"

namespace phic {

// Removes each file that is no design by itself and was checked as a part of another, so that `phic check
// *.phi` may name a board's file too.
void drop_included_files(std::vector<text::findings::CheckedFile>& files);

}  // namespace phic
