#pragma once

#include <string>

#include "backends/fpga/tables/layout.hpp"

// NAME.layout: what a built sequencer can play, so that later tables can be made for it.
namespace phic::fpga::tables {

struct LayoutFile {
  std::string path;
  Layout layout;
  std::vector<std::string> wiring;  // as wiring_lines() gave them
};

// What a sequencer's logic takes from the design, one fact to a line.
std::vector<std::string> wiring_lines(const Design& design, const Wiring& wiring);

std::string layout_text(const Design& design, const Layout& layout, const Wiring& wiring);
// Throws a UsageError.
LayoutFile read_layout_file(const std::string& path);

// "drains", "drains + 1", "520 - drains".
std::string input_count_text(const Design& design, const Count& count);
// "8:0", "12".
std::string field_bits_text(Field field);

}  // namespace phic::fpga::tables
