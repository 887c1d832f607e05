#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace phic::fpga::tables {

// Some bits of a row. The lowest bit of a row is bit 0.
struct Field {
  unsigned at = 0;
  unsigned bits = 0;  // 0 to 64

  unsigned end() const { return at + bits; }
};

// The contents of a memory. Each row takes whole bytes, the most significant first.
class Memory {
 public:
  Memory(unsigned width, std::size_t depth) : width_(width), bytes_(depth * row_bytes(), '\0') {}

  unsigned width() const { return width_; }
  std::size_t depth() const { return bytes_.size() / row_bytes(); }
  std::size_t row_bytes() const { return (width_ + 7) / 8; }
  const std::string& bytes() const { return bytes_; }
  std::string_view row(std::size_t index) const;
  // No more digits than the width takes, since tools warn of a number that is too long.
  std::string hex_row(std::size_t index) const;

  std::uint64_t get(std::size_t row, Field field) const;
  // Adds ones to a field. A value that does not fit is a fault in phic, and throws a std::logic_error.
  void put(std::size_t row, Field field, std::uint64_t value);

 private:
  std::size_t byte_of(std::size_t row, unsigned bit) const { return (row + 1) * row_bytes() - 1 - bit / 8; }

  unsigned width_;
  std::string bytes_;
};

// Capitals, two digits to a byte.
std::string hex_bytes(std::string_view bytes);

// How many bits it takes to write `value`.
unsigned bits_for(std::uint64_t value);

}  // namespace phic::fpga::tables
