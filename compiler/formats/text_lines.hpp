#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/formats/byte_source.hpp"

// Lines, cells and numbers, as instruments and spreadsheets write them.
namespace phic::formats {

class TextLines {
 public:
  // Lines end in `end`, and a CR before that is dropped.
  TextLines(std::string name, ByteSource source, char end = '\n');

  // Valid until the next call. Empty at the end of the file.
  std::optional<std::string_view> next();
  // For binary data after a header. Fewer bytes only at the end of the file.
  std::string_view take(std::size_t bytes);
  // Whether the file ends within the last line.
  bool is_unfinished() const { return is_unfinished_; }
  const std::string& name() const { return name_; }
  // Throws a UsageError that names the file and the last line.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  bool refill();

  std::string name_;
  ByteSource source_;
  char end_;
  std::string buffer_;
  std::size_t at_ = 0;
  std::int64_t line_ = 0;
  bool is_unfinished_ = false;
};

std::string_view trimmed(std::string_view text);

using Cells = std::vector<std::string_view>;

// Into at most `most` cells, without their quotes and padding. A space stands for any run of white space.
void split_cells(std::string_view line, char separator, Cells& cells, std::size_t most = SIZE_MAX);

// With a decimal point or comma. A value over the instrument's range is infinite.
std::optional<double> parse_number(std::string_view text);

// Seconds in "us", "Second" or "nanoseconds"; volts in "mV" or "Volt"; hertz in "MHz".
std::optional<double> time_unit(std::string_view text);
std::optional<double> volt_unit(std::string_view text);
std::optional<double> frequency_unit(std::string_view text);
// A number above zero with such a unit, or with none: "2e-09", "500 MHz".
std::optional<double> parse_measure(std::string_view text, std::optional<double> (*unit)(std::string_view));

}  // namespace phic::formats
