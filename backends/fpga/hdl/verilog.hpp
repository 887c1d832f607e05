#pragma once

#include "backends/fpga/hdl/top.hpp"

namespace phic::fpga::hdl {

// "[8:0] ", or nothing for a single bit.
std::string verilog_range(const Signal& signal);
std::string verilog_literal(const std::string& digits);

std::string verilog_bench(const Design& design, const TopModule& top);

}  // namespace phic::fpga::hdl
