#include "backends/fpga/hdl/hdl_build.hpp"

#include <fmt/core.h>

#include "backends/fpga/tables/listing.hpp"
#include "dsl/wording.hpp"

namespace phic::fpga::hdl {

BuildResult build_hdl(const BuildRequest& request, const NameRules& rules, HdlWriter write) {
  const tables::AssembledTable table = tables::assemble_table(request.design, tables::table_options(request));
  const TopModule top = make_top(request.design, request.name, table, rules);
  BuildResult result = tables::describe_table(request.design, request.name, table);
  const std::vector<OutputFile> sources = write(request.design, top, table);
  result.files.insert(result.files.begin(), sources.begin(), sources.end());
  for (const std::string& renamed : top.renamed) result.summary.push_back("note: " + renamed);
  return result;
}

std::string runtime_module(const TopModule& top, const std::string& file) {
  constexpr std::string_view prefix = "phic_";
  std::string text(embedded_text(runtime_files(), "fpga/hdl/runtime/phic_" + file));
  for (std::size_t at = 0; (at = text.find(prefix, at)) != std::string::npos; at += top.name.size() + 1) {
    text.replace(at, prefix.size(), top.name + "_");
  }
  return text;
}

std::string table_module(const TopModule& top, const std::string& file, std::size_t rows,
                         const std::function<std::string(std::size_t)>& row_line) {
  const std::string text = runtime_module(top, file);
  const std::size_t marker = text.find(" ROWS\n");
  std::string filled = text.substr(0, text.rfind('\n', marker) + 1);
  for (std::size_t address = 0; address < rows; ++address) filled += "    " + row_line(address) + "\n";
  return filled + text.substr(text.find('\n', marker) + 1);
}

std::string top_heading(const Design& design, const TopModule& top, std::string_view comment) {
  return fmt::format(
      "{0} The timing generator {1}, written by phic. Edit the design, not this file.\n"
      "{0}\n"
      "{0} clk must run at {2}. Tick 0 appears at the second rising edge at which rst is low.\n"
      "{0} Inputs and the mode are taken two edges before a cycle's first tick appears.\n"
      "{0} A trigger loop ends three or more edges after the one that samples its trigger high.\n",
      comment, top.name, format_si(1 / design.tick.to_double(), "Hz", 6));
}

std::string separated_lines(const std::vector<std::string>& lines, std::string_view separator) {
  std::string text;
  for (const std::string& line : lines) {
    const std::size_t tab = line.find('\t');
    text += line.substr(0, tab);
    if (&line != &lines.back()) text += separator;
    text += (tab == std::string::npos ? "" : "  " + line.substr(tab + 1)) + "\n";
  }
  return text;
}

}  // namespace phic::fpga::hdl
