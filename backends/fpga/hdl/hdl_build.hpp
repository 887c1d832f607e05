#pragma once

#include <functional>
#include <string>

#include "backends/fpga/hdl/top.hpp"

// What the Verilog and VHDL targets have in common.
namespace phic::fpga::hdl {

using HdlWriter = std::vector<OutputFile> (*)(const Design& design, const TopModule& top,
                                              const tables::AssembledTable& table);

BuildResult build_hdl(const BuildRequest& request, const NameRules& rules, HdlWriter write);

// A file of runtime/, such as "counter.v", with its modules named after the top one.
std::string runtime_module(const TopModule& top, const std::string& file);
// The table's module, with `row_line(address)` for each row in place of the line that says ROWS.
std::string table_module(const TopModule& top, const std::string& file, std::size_t rows,
                         const std::function<std::string(std::size_t)>& row_line);

// The lines that open the top module's file, each begun with `comment`.
std::string top_heading(const Design& design, const TopModule& top, std::string_view comment);

// Lines, with `separator` at the end of each but the last. A comment, after a tab, stays behind the
// separator.
std::string separated_lines(const std::vector<std::string>& lines, std::string_view separator);

}  // namespace phic::fpga::hdl
