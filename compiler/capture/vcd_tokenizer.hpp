#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/formats/byte_source.hpp"
#include "compiler/limits.hpp"

namespace phic::capture {

// A VCD file is tokens between white space. This reads them through a buffer of fixed size.
class alignas(limits::cache_line_bytes) VcdTokenizer {
 public:
  VcdTokenizer(std::string name, formats::ByteSource source);

  // Valid until the next call. Empty at the end of the file.
  std::string_view next() {
    while (!skip_spaces()) {
      if (!refill()) return {};
    }
    const char* const begin = next_;
    const char* after = begin + 1;
    while (!is_space(*after)) ++after;
    next_ = after;
    return {begin, static_cast<std::size_t>(after - begin)};
  }

  // What follows the file's last white space. It may be half a token, so next() never gives it.
  std::string_view unfinished() const { return {end_, static_cast<std::size_t>(filled_ - end_)}; }
  const std::string& name() const { return name_; }
  // Throws a UsageError that names the file and the line.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  static bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }

  // False if the buffer holds no further token.
  bool skip_spaces() {
    for (; next_ != end_; ++next_) {
      if (!is_space(*next_)) return true;
      if (*next_ == '\n') ++line_;
    }
    return false;
  }

  // False at the end of the file.
  bool refill();

  std::string name_;
  formats::ByteSource source_;
  std::vector<char> buffer_;
  const char* next_;
  const char* end_;  // just after the last white space
  const char* filled_;
  std::int64_t line_ = 1;
};

}  // namespace phic::capture
