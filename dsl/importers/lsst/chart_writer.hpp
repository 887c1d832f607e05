#pragma once

#include "dsl/importers/lsst/names.hpp"
#include "dsl/importers/lsst/phi_text.hpp"
#include "dsl/importers/lsst/program.hpp"

namespace phic::lsst {

// The chart sets every line, since a function drives low those that it does not name.
void write_chart(PhiText& text, const Program& program, const Table& table, const Names& names);

}  // namespace phic::lsst
