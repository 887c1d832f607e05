#include "backends/fpga/tables/formats.hpp"

#include <fmt/core.h>

#include "dsl/diagnostic.hpp"

namespace phic::fpga::tables {
namespace {

enum class HexRecord : char { data = 0, end_of_file = 1, segment = 2, upper_address = 4 };

constexpr std::size_t most_segmented_address = 0xFFFFF;

std::string two_bytes(std::size_t value) { return {static_cast<char>(value >> 8), static_cast<char>(value)}; }

std::string hex_record(HexRecord type, std::size_t address, std::string_view data) {
  std::string bytes = static_cast<char>(data.size()) + two_bytes(address) + static_cast<char>(type);
  bytes += data;
  unsigned sum = 0;
  for (const char byte : bytes) sum += static_cast<unsigned char>(byte);
  return ":" + hex_bytes(bytes + static_cast<char>(-sum)) + "\n";
}

// Sets the address above its low 16 bits. Of the two kinds of record for that, Quartus documents only
// segments.
std::string hex_base_record(std::size_t address, HexAddresses addresses) {
  if (addresses == HexAddresses::bytes)
    return hex_record(HexRecord::upper_address, 0, two_bytes(address >> 16));
  if (address > most_segmented_address) {
    throw UsageError(
        fmt::format("--row-addresses reaches {} rows; use --target mif", most_segmented_address + 1));
  }
  return hex_record(HexRecord::segment, 0, two_bytes(address >> 4));
}

}  // namespace

std::string mem_text(const Memory& memory, const std::string& title) {
  std::string text = "// " + title + "\n";
  for (std::size_t row = 0; row < memory.depth(); ++row) text += memory.hex_row(row) + "\n";
  return text;
}

std::string coe_text(const Memory& memory, const std::string& title) {
  std::string text = "; " + title + "\nmemory_initialization_radix = 16;\nmemory_initialization_vector =\n";
  for (std::size_t row = 0; row < memory.depth(); ++row) {
    text += memory.hex_row(row) + (row + 1 < memory.depth() ? ",\n" : ";\n");
  }
  return text;
}

std::string mif_text(const Memory& memory, const std::string& title) {
  std::string text =
      fmt::format("-- {}\nDEPTH = {};\nWIDTH = {};\nADDRESS_RADIX = HEX;\nDATA_RADIX = HEX;\nCONTENT BEGIN\n",
                  title, memory.depth(), memory.width());
  for (std::size_t row = 0; row < memory.depth(); ++row) {
    text += fmt::format("{:X} : {};\n", row, memory.hex_row(row));
  }
  return text + "END;\n";
}

std::string intel_hex_text(const Memory& memory, HexAddresses addresses) {
  const std::size_t record_bytes = addresses == HexAddresses::rows ? memory.row_bytes() : 16;
  if (record_bytes > 255)
    throw UsageError("a row is longer than the 255 bytes of a record; leave out --row-addresses");
  std::string text;
  for (std::size_t offset = 0; offset < memory.bytes().size(); offset += record_bytes) {
    const std::size_t address = addresses == HexAddresses::rows ? offset / record_bytes : offset;
    if (address > 0 && address % 0x10000 == 0) text += hex_base_record(address, addresses);
    text +=
        hex_record(HexRecord::data, address, std::string_view(memory.bytes()).substr(offset, record_bytes));
  }
  return text + hex_record(HexRecord::end_of_file, 0, {});
}

}  // namespace phic::fpga::tables
