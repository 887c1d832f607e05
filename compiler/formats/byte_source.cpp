#include "compiler/formats/byte_source.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>
#include <vector>

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::formats {
namespace {

[[noreturn]] void throw_unreadable(const std::string& path) {
  throw UsageError(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
}

[[noreturn]] void throw_no_scratch_space() {
  throw UsageError(fmt::format("cannot keep the samples in a temporary file: {}; TMPDIR names its folder",
                               std::strerror(errno)));
}

class Inflater {
 public:
  Inflater(std::string name, ByteSource source) : name_(std::move(name)), source_(std::move(source)) {
    constexpr int gzip_window = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, gzip_window) != Z_OK) throw std::bad_alloc();
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  std::size_t read(char* buffer, std::size_t size) {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer);
    stream_.avail_out = static_cast<uInt>(size);
    while (stream_.avail_out == size && refill()) {
      const int status = inflate(&stream_, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END) fail("its gzip data are damaged");
      // Files that were joined are members of one.
      is_whole_ = status == Z_STREAM_END && inflateReset(&stream_) == Z_OK;
    }
    const std::size_t count = size - stream_.avail_out;
    expanded_ += count;
    if (expanded_ > limits::gzip_free_bytes + limits::gzip_ratio * packed_)
      fail(fmt::format("it expands to over {} times its size; if that is right, pipe it through zcat",
                       limits::gzip_ratio));
    if (count == 0 && !is_whole_) fail("its gzip data stop short");
    return count;
  }

 private:
  bool refill() {
    if (stream_.avail_in > 0) return true;
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(source_(input_.data(), input_.size()));
    packed_ += stream_.avail_in;
    return stream_.avail_in > 0;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw UsageError(fmt::format("cannot read {}: {}", name_, cause));
  }

  std::string name_;
  ByteSource source_;
  std::vector<char> input_ = std::vector<char>(limits::capture_read_bytes);
  z_stream stream_{};
  std::uint64_t packed_ = 0;
  std::uint64_t expanded_ = 0;
  bool is_whole_ = false;
};

class FstConverter {
 public:
  FstConverter(std::string name, std::string path) : name_(std::move(name)) {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw_unreadable(name_);
    output_ = ends[0];
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::string program = "fst2vcd";
    std::string flag = "-f";
    std::array<char*, 4> arguments{program.data(), flag.data(), path.data(), nullptr};
    const int error = posix_spawnp(&child_, program.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);
    if (error == 0) return;
    ::close(output_);
    throw UsageError(fmt::format(
        "{} is an FST file, and phic cannot run fst2vcd to read it; install GTKWave, which has that program",
        name_));
  }
  FstConverter(const FstConverter&) = delete;
  FstConverter& operator=(const FstConverter&) = delete;
  ~FstConverter() { finish(); }

  std::size_t read(char* buffer, std::size_t size) {
    if (output_ < 0) return 0;
    const ssize_t count = ::read(output_, buffer, size);
    if (count < 0) throw_unreadable(name_);
    if (count == 0 && !finish())
      throw UsageError(fmt::format("fst2vcd cannot read {}; was the simulation ended properly?", name_));
    return static_cast<std::size_t>(count);
  }

 private:
  // True if the program succeeded.
  bool finish() {
    if (output_ < 0) return true;
    ::close(std::exchange(output_, -1));
    int status = 0;
    return ::waitpid(child_, &status, 0) == child_ && status == 0;
  }

  std::string name_;
  int output_ = -1;
  pid_t child_ = 0;
};

// Gives what is left of `kept` first, and then whatever `more` adds to it.
template <typename More>
ByteSource buffered(std::string kept, More more) {
  return [kept = std::move(kept), more = std::move(more), offset = std::size_t{0}](char* buffer,
                                                                                   std::size_t size) mutable {
    if (offset == kept.size()) {
      kept = more();
      offset = 0;
    }
    const std::size_t count = kept.copy(buffer, size, offset);
    offset += count;
    return count;
  };
}

std::string read_up_to(const ByteSource& source, std::size_t size) {
  std::string bytes(size, '\0');
  std::size_t filled = 0;
  for (std::size_t count = 1; count > 0 && filled < size; filled += count)
    count = source(bytes.data() + filled, size - filled);
  bytes.resize(filled);
  return bytes;
}

}  // namespace

ByteSource file_bytes(const std::string& path, const std::function<void(double)>& progress) {
  std::FILE* const opened = path == "-" ? stdin : std::fopen(path.c_str(), "rbe");
  if (opened == nullptr) throw_unreadable(path);
  const std::shared_ptr<std::FILE> file(opened, [](std::FILE* each) {
    if (each != stdin) std::fclose(each);
  });
  std::error_code no_size;
  const auto total = static_cast<double>(std::filesystem::file_size(path, no_size));
  return [path, progress, file, total, shows = !no_size && progress, done = 0.0](char* buffer,
                                                                                 std::size_t size) mutable {
    const std::size_t count = std::fread(buffer, 1, size, file.get());
    if (std::ferror(file.get()) != 0) throw_unreadable(path);
    done += static_cast<double>(count);
    if (shows) progress(done / std::max(total, done + 1));
    return count;
  };
}

std::string peek(ByteSource& source, std::size_t size) {
  std::string start = read_up_to(source, size);
  source = [start, rest = std::move(source), offset = std::size_t{0}](char* buffer,
                                                                      std::size_t room) mutable {
    const std::size_t count = start.copy(buffer, room, offset);
    offset += count;
    return count > 0 ? count : rest(buffer, room);
  };
  return start;
}

ByteSource gunzipped(const std::string& name, ByteSource source) {
  return [inflater = std::make_shared<Inflater>(name, std::move(source))](char* buffer, std::size_t size) {
    return inflater->read(buffer, size);
  };
}

ByteSource utf16_as_utf8(ByteSource source, bool is_big_endian) {
  return buffered({}, [source = std::move(source), is_big_endian] {
    const std::string wide = read_up_to(source, limits::capture_read_bytes);
    std::string text;
    const auto add = [&](unsigned byte) { text += static_cast<char>(byte); };
    for (std::size_t at = 0; at + 1 < wide.size(); at += 2) {
      const unsigned unit = static_cast<unsigned char>(wide[at + (is_big_endian ? 0 : 1)]) * 256U +
                            static_cast<unsigned char>(wide[at + (is_big_endian ? 1 : 0)]);
      if (unit >= 0x800) add(0xE0U | unit >> 12U);
      if (unit >= 0x80) add((unit < 0x800 ? 0xC0U : 0x80U) | (unit >> 6U & 0x3FU));
      add(unit < 0x80 ? unit : 0x80U | (unit & 0x3FU));
    }
    return text;
  });
}

ByteSource fst_as_vcd(const std::string& name, const std::string& path) {
  return [converter = std::make_shared<FstConverter>(name, path)](char* buffer, std::size_t size) {
    return converter->read(buffer, size);
  };
}

ScratchFile::ScratchFile() {
  std::error_code no_folder;
  std::string name = (std::filesystem::temp_directory_path(no_folder) / "phic-XXXXXX").string();
  const int descriptor = no_folder ? -1 : ::mkstemp(name.data());
  if (descriptor < 0) throw_no_scratch_space();
  ::unlink(name.c_str());
  std::FILE* const opened = ::fdopen(descriptor, "w+b");
  if (opened == nullptr) throw_no_scratch_space();
  file_.reset(opened, [](std::FILE* each) { std::fclose(each); });
}

void ScratchFile::append(const void* bytes, std::size_t size) {
  size_ += size;
  if (size_ > limits::scratch_file_bytes)
    throw UsageError("the capture has too many samples; cut it into parts");
  if (std::fwrite(bytes, 1, size, file_.get()) != size || std::fflush(file_.get()) != 0)
    throw_no_scratch_space();
}

void ScratchFile::append_all(const ByteSource& source) {
  std::vector<char> buffer(limits::capture_read_bytes);
  while (const std::size_t count = source(buffer.data(), buffer.size())) append(buffer.data(), count);
}

std::size_t ScratchFile::read(std::uint64_t offset, void* bytes, std::size_t size) const {
  const ssize_t count = ::pread(::fileno(file_.get()), bytes, size, static_cast<off_t>(offset));
  if (count < 0) throw_no_scratch_space();
  return static_cast<std::size_t>(count);
}

std::string ScratchFile::path() const { return fmt::format("/dev/fd/{}", ::fileno(file_.get())); }

std::string quoted_token(std::string_view token) {
  return fmt::format("'{}{}'", token.substr(0, limits::quoted_capture_bytes),
                     token.size() > limits::quoted_capture_bytes ? "..." : "");
}

}  // namespace phic::formats
