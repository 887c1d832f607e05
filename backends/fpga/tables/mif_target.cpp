#include "backends/fpga/tables/formats.hpp"
#include "backends/fpga/tables/table_build.hpp"

namespace phic::fpga::tables {

Target mif_target() {
  return {"mif", "The table, as an Intel memory initialisation file", table_target_flags(),
          [](const BuildRequest& request) { return build_table_file(request, "mif", mif_text); }};
}

}  // namespace phic::fpga::tables
