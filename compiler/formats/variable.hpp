#pragma once

#include <cstdint>
#include <string>

namespace phic::formats {

// Something that a file records: bits, or a column that may be volts.
struct Variable {
  std::string scope;      // "tb.dut."
  std::string name;       // without its range or unit
  std::string code;       // by which its file knows it
  std::int64_t left = 0;  // the index of the first bit of a value
  std::int64_t right = 0;
  bool indexed = false;  // it was declared with a range
  std::string alias;     // "rg" for V(rg), and "Channel 1 (V)" for Channel 1
  bool may_be_volts = false;
  std::size_t file = 0;  // of several

  // Takes a final [7:0] or [3] off the name, if it has so many bits; 0 is any number. On a wider variable,
  // [3] names a word of an array and stays.
  void split_range(std::int64_t width);
  std::int64_t bits() const;
  std::string path() const { return scope + name; }
  // "tb.dut.bus[7:0]".
  std::string title() const;
};

}  // namespace phic::formats
