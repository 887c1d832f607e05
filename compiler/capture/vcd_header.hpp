#pragma once

#include <functional>

#include "compiler/capture/vcd_tokenizer.hpp"
#include "compiler/formats/channel.hpp"

namespace phic::capture {

struct VcdHeader {
  double unit = 0;              // seconds
  double sample_period = 0;     // of a logic analyser, and a unit more if that is rounded; or else a unit
  bool ends_with_time = false;  // its writer always closes a file with a timestamp
  std::size_t longest_code = 0;
};

// Reads up to the first value, and hands over each variable that holds bits rather than keep them all.
// Throws a UsageError if this is no VCD file.
VcdHeader read_vcd_header(VcdTokenizer& tokens, const formats::TimeOptions& options,
                          const std::function<void(const formats::Variable&)>& declare);

}  // namespace phic::capture
