#include "backends/fpga/tables/table_build.hpp"

namespace phic::fpga::tables {

Target bin_target() {
  return {"bin", "The table, as raw bytes", table_target_flags(), [](const BuildRequest& request) {
            return build_table_file(request, "bin",
                                    [](const Memory& memory, const std::string&) { return memory.bytes(); });
          }};
}

}  // namespace phic::fpga::tables
