#pragma once

#include <string>

#include "backends/fpga/tables/memory.hpp"

// A memory's contents, in the files that FPGA tools read. `title` is one line, for a comment.
namespace phic::fpga::tables {

std::string mem_text(const Memory& memory, const std::string& title);
std::string coe_text(const Memory& memory, const std::string& title);
std::string mif_text(const Memory& memory, const std::string& title);

// Programmers and loaders count bytes. Quartus counts rows, and takes one to a record.
enum class HexAddresses { bytes, rows };
std::string intel_hex_text(const Memory& memory, HexAddresses addresses);

}  // namespace phic::fpga::tables
