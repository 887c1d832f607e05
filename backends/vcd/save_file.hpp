#pragma once

#include <string>

#include "backends/vcd/window.hpp"

namespace phic::vcd {

// A GTKWave save file for the request's VCD. From the two paths, GTKWave works out where the VCD lies beside
// it, so the files can be moved together. A `vcd_path` of "-" names none.
std::string gtkwave_save_file(const VcdRequest& request, const std::string& vcd_path,
                              const std::string& own_path);

}  // namespace phic::vcd
