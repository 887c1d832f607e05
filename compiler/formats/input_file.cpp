#include "compiler/formats/input_file.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::formats {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view gzip_magic = "\x1f\x8b";

// The second kind is the first, packed again as a whole.
bool is_fst(std::string_view start) {
  constexpr std::size_t wrapper_bytes = 17;
  return start.starts_with("\0\0\0\0\0\0\0\x01\x49"sv) ||
         (start.starts_with("\xfe\0"sv) && start.find(gzip_magic) == wrapper_bytes);
}

// sigrok-cli may print a line such as "META samplerate: 1000" first.
bool is_vcd(std::string_view start) {
  constexpr std::array keywords{"$date", "$version", "$comment", "$timescale", "$scope", "$var"};
  return std::ranges::any_of(keywords, [&](const char* each) { return start.find(each) != start.npos; });
}

void make_seekable(InputFile& file, bool is_as_stored) {
  std::error_code ignored;
  if (is_as_stored && file.path != "-" && std::filesystem::is_regular_file(file.path, ignored)) return;
  file.copy.emplace().append_all(file.bytes);
  file.path = file.copy->path();
}

}  // namespace

InputFile open_input(const std::string& path, const std::function<void(double)>& progress) {
  InputFile file{
      .name = path == "-" ? "standard input" : path, .bytes = file_bytes(path, progress), .path = path};
  std::string start = peek(file.bytes, limits::sniffed_bytes);
  const bool is_packed = start.starts_with(gzip_magic);
  if (is_packed) {
    file.bytes = gunzipped(file.name, std::move(file.bytes));
    start = peek(file.bytes, limits::sniffed_bytes);
  }
  if (start.empty()) throw UsageError(file.name + " is empty");
  if (is_fst(start)) {
    make_seekable(file, !is_packed);
    file.bytes = fst_as_vcd(file.name, file.path);
    return file;
  }
  if (start.starts_with("PK\x03\x04")) {
    make_seekable(file, !is_packed);
    file.format = Format::sigrok;
    return file;
  }
  if (start.starts_with("Title:") ? start.find("\nPlotname:") != std::string::npos
                                  : start.find("T\0i\0t\0l\0e\0:\0"sv) <= 2) {
    file.format = Format::spice_raw;
    return file;
  }
  const bool is_big_endian = start.starts_with("\xfe\xff");
  if (is_big_endian || start.starts_with("\xff\xfe") ||
      (start.size() > 3 && start[1] == 0 && start[3] == 0)) {
    file.bytes = utf16_as_utf8(std::move(file.bytes), is_big_endian);
    start = peek(file.bytes, limits::sniffed_bytes);
  }
  if (is_vcd(start)) return file;
  if (start.find('\0') != std::string::npos) {
    throw UsageError(
        fmt::format("{} is in a binary format that phic does not read; export it as CSV or VCD", file.name));
  }
  file.format = Format::table;
  return file;
}

}  // namespace phic::formats
