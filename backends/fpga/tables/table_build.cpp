#include "backends/fpga/tables/table_build.hpp"

#include <fmt/core.h>

#include "backends/fpga/tables/flat.hpp"
#include "backends/fpga/tables/listing.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::fpga::tables {
namespace {

std::string table_title(const BuildRequest& request, std::string_view kind, const Memory& memory) {
  return fmt::format("{}: phic {}, format {}, {}", request.name, kind, table_format,
                     memory_size_text(memory));
}

BuildResult build_flat_file(const BuildRequest& request, const std::string& file, const TableWriter& write) {
  for (const std::string flag : {"--writable", "--layout", "--count-bits"}) {
    if (request.flags.contains(flag))
      throw UsageError(flag + " is for the sequencer's table, not for --flat");
  }
  const FlatRows rows = request.flags.contains("--run-length") ? FlatRows::per_run : FlatRows::per_tick;
  if (rows == FlatRows::per_tick && request.flags.contains("--hold-bits")) {
    throw UsageError(
        "a table with a row for each tick has no holds; add --run-length or leave out --hold-bits");
  }
  const Node* block = request.evaluate_block(request.flags.at("--flat"));
  const FlatTable flat = flat_table(request.design, block, rows, table_options(request));
  BuildResult result{.summary = {"flat table: " + memory_size_text(flat.memory)}};
  result.files.push_back({file, write(flat.memory, table_title(request, "flat table", flat.memory)), true});
  result.files.push_back({request.name + ".lst", flat.listing});
  for (const std::string& note : flat.notes) result.summary.push_back("note: " + note);
  return result;
}

}  // namespace

std::vector<TargetFlag> table_target_flags() {
  std::vector<TargetFlag> flags = table_flags();
  flags.push_back(
      {"--flat", "BLOCK", "A table with no loops, a row for each tick of a chart, sequence or mode"});
  flags.push_back({"--run-length", "", "With --flat, a row for each change, with the ticks that it lasts"});
  return flags;
}

BuildResult build_table_file(const BuildRequest& request, const std::string& extension,
                             const TableWriter& write) {
  const std::string file = request.name + "." + extension;
  if (request.flags.contains("--flat")) return build_flat_file(request, file, write);
  if (request.flags.contains("--run-length")) throw UsageError("--run-length needs --flat BLOCK");
  const AssembledTable assembled = assemble_table(request.design, table_options(request));
  BuildResult result = describe_table(request.design, request.name, assembled);
  result.files.insert(result.files.begin(),
                      {file, write(assembled.memory, table_title(request, "table", assembled.memory)), true});
  return result;
}

}  // namespace phic::fpga::tables
