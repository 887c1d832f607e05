#pragma once

#include "compiler/simulate/horizontal_register.hpp"

namespace phic::simulate {

// The same output as a grabber with no line sync records it: the first line is in its place, and each
// further one is the `columns` samples that start `line_clocks` later than the last.
std::vector<GrabbedLine> cut_by_count(const std::vector<GrabbedLine>& lines, std::int64_t line_clocks,
                                      std::int64_t columns);

}  // namespace phic::simulate
