#pragma once

#include "backends/fpga/hdl/top.hpp"

namespace phic::fpga::hdl {

std::string vhdl_type(const Signal& signal);
std::string vhdl_zeros(const Signal& signal);

std::string vhdl_bench(const Design& design, const TopModule& top);

}  // namespace phic::fpga::hdl
