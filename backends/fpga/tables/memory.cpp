#include "backends/fpga/tables/memory.hpp"

#include <bit>
#include <stdexcept>

namespace phic::fpga::tables {

std::string_view Memory::row(std::size_t index) const {
  return std::string_view(bytes_).substr(index * row_bytes(), row_bytes());
}

std::string Memory::hex_row(std::size_t index) const {
  return hex_bytes(row(index)).substr(2 * row_bytes() - (width_ + 3) / 4);
}

std::uint64_t Memory::get(std::size_t row, Field field) const {
  std::uint64_t value = 0;
  for (unsigned bit = field.end(); bit-- > field.at;) {
    value = value << 1 | (static_cast<unsigned char>(bytes_.at(byte_of(row, bit))) >> bit % 8 & 1U);
  }
  return value;
}

void Memory::put(std::size_t row, Field field, std::uint64_t value) {
  if (bits_for(value) > field.bits) throw std::logic_error("a value does not fit its field in the table");
  for (; value != 0; value &= value - 1) {
    const unsigned bit = field.at + static_cast<unsigned>(std::countr_zero(value));
    char& byte = bytes_.at(byte_of(row, bit));
    byte = static_cast<char>(byte | 1 << bit % 8);
  }
}

std::string hex_bytes(std::string_view bytes) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string text;
  for (const char byte : bytes) {
    text += digits[static_cast<unsigned char>(byte) / 16];
    text += digits[static_cast<unsigned char>(byte) % 16];
  }
  return text;
}

unsigned bits_for(std::uint64_t value) { return static_cast<unsigned>(std::bit_width(value)); }

}  // namespace phic::fpga::tables
