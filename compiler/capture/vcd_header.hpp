#pragma once

#include <functional>
#include <optional>
#include <string>

#include "compiler/capture/vcd_tokenizer.hpp"

namespace phic::capture {

// A variable that holds bits.
struct VcdVariable {
  std::string scope;  // "tb.dut."
  std::string name;   // without its range
  std::string code;
  std::int64_t left = 0;  // the index of the first bit of a value
  std::int64_t right = 0;
  bool indexed = false;  // it was declared with a range

  std::string path() const { return scope + name; }
  // "tb.dut.bus[7:0]".
  std::string title() const;
};

struct VcdHeader {
  double unit = 0;                      // seconds
  std::optional<double> sample_period;  // as a logic analyser states it
  bool ends_with_time = false;          // its writer always closes a file with a timestamp
};

// Reads up to the first value, and hands over each variable rather than keep them all.
// Throws a UsageError if this is no VCD file.
VcdHeader read_vcd_header(VcdTokenizer& tokens, const std::function<void(const VcdVariable&)>& declare);

}  // namespace phic::capture
