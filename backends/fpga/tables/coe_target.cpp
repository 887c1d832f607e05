#include "backends/fpga/tables/formats.hpp"
#include "backends/fpga/tables/table_build.hpp"

namespace phic::fpga::tables {

Target coe_target() {
  return {"coe", "The table, as a Xilinx coefficient file", table_target_flags(),
          [](const BuildRequest& request) { return build_table_file(request, "coe", coe_text); }};
}

}  // namespace phic::fpga::tables
