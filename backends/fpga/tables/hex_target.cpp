#include "backends/fpga/tables/formats.hpp"
#include "backends/fpga/tables/table_build.hpp"

namespace phic::fpga::tables {
namespace {

BuildResult build_intel_hex(const BuildRequest& request) {
  const HexAddresses addresses =
      request.flags.contains("--row-addresses") ? HexAddresses::rows : HexAddresses::bytes;
  return build_table_file(request, "hex", [&](const Memory& memory, const std::string&) {
    return intel_hex_text(memory, addresses);
  });
}

}  // namespace

Target hex_target() {
  std::vector<TargetFlag> flags = table_target_flags();
  flags.push_back({"--row-addresses", "", "Addresses count rows, as Quartus expects, and not bytes"});
  return {"hex", "The table, as Intel HEX", flags, build_intel_hex};
}

}  // namespace phic::fpga::tables
