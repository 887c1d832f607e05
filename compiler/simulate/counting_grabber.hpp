#pragma once

#include <vector>

#include "compiler/simulate/grabbed_line.hpp"
#include "sensors/structure.hpp"

namespace phic::simulate {

// The same output as a grabber with no line sync records it: the first line is in its place, and each
// further one starts `line_clocks` later than the last.
std::vector<GrabbedLine> cut_by_count(const std::vector<GrabbedLine>& lines, std::int64_t line_clocks,
                                      const Structure& structure);

}  // namespace phic::simulate
