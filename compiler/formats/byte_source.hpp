#pragma once

#include <cstdio>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

// The bytes of a file, a piece at a time. Every failure is a UsageError.
namespace phic::formats {

// Fills the buffer with the next bytes of a file, and says how many. Zero is the end.
using ByteSource = std::function<std::size_t(char* buffer, std::size_t size)>;

// "-" is standard input. `progress` is told the share that has been read.
ByteSource file_bytes(const std::string& path, const std::function<void(double)>& progress = {});
// The first bytes, which the source will still give.
std::string peek(ByteSource& source, std::size_t size);
ByteSource gunzipped(const std::string& name, ByteSource source);
ByteSource utf16_as_utf8(ByteSource source, bool is_big_endian);
// What fst2vcd makes of the file.
ByteSource fst_as_vcd(const std::string& name, const std::string& path);

// A file that has no name, and so is gone when it is closed, however phic ends.
class ScratchFile {
 public:
  ScratchFile();

  void append(const void* bytes, std::size_t size);
  void append_all(const ByteSource& source);
  std::size_t read(std::uint64_t offset, void* bytes, std::size_t size) const;
  // By which this process and its children can open it.
  std::string path() const;

 private:
  std::shared_ptr<std::FILE> file_;
  std::uint64_t size_ = 0;
};

// A piece of a file, in quotes and short enough for a message.
std::string quoted_token(std::string_view token);

}  // namespace phic::formats
