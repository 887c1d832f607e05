#pragma once

#include <functional>

#include "backends/fpga/tables/memory.hpp"
#include "backends/target.hpp"

// What the targets that write only a table have in common.
namespace phic::fpga::tables {

using TableWriter = std::function<std::string(const Memory& memory, const std::string& title)>;

std::vector<TargetFlag> table_target_flags();
BuildResult build_table_file(const BuildRequest& request, const std::string& extension,
                             const TableWriter& write);

}  // namespace phic::fpga::tables
