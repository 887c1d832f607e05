#pragma once

#include <string>
#include <vector>

#include "compiler/sizing/sizing.hpp"

namespace phic::text::sizing {

// Cells, with the headings as the first row.
std::vector<std::vector<std::string>> driver_table(const phic::sizing::Sizing& sizing);
std::vector<std::vector<std::string>> power_table(const phic::sizing::Sizing& sizing);

std::string sizing_json(const phic::sizing::Sizing& sizing);

}  // namespace phic::text::sizing
