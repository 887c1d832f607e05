#include "backends/fpga/tables/formats.hpp"
#include "backends/fpga/tables/table_build.hpp"

namespace phic::fpga::tables {

Target mem_target() {
  return {"mem", "The table, for $readmemh", table_target_flags(),
          [](const BuildRequest& request) { return build_table_file(request, "mem", mem_text); }};
}

}  // namespace phic::fpga::tables
