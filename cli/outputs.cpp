#include "cli/outputs.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/limits.hpp"
#include "cli/temp_file_guard.hpp"
#include "cli/terminal.hpp"

namespace phic {
namespace {

namespace fs = std::filesystem;

// A device, a pipe, or a name for a descriptor that is already open: none can be replaced by a rename.
bool is_written_in_place(const std::string& path) {
  std::error_code absent;
  const fs::file_status status = fs::status(path, absent);
  return (fs::exists(status) && !fs::is_regular_file(status)) || path == "/dev/stderr" ||
         path.starts_with("/dev/fd/") || path.starts_with("/proc/self/fd/");
}

// Where the bytes belong: writing to a symbolic link leaves it a link, even if it leads nowhere yet.
fs::path resolved_path(const std::string& name) {
  fs::path path = name;
  std::error_code error;
  for (int links = 0; links < limits::symbolic_links && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  path = fs::absolute(path, error);
  if (!error) path = fs::weakly_canonical(path, error);
  if (error) throw UsageError(fmt::format("cannot write {}: {}", name, error.message()));
  return path;
}

void write_all(int descriptor, std::string_view name, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) throw_write_error(name);
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

}  // namespace

std::vector<std::string> files_read(const Sources& sources) {
  std::vector<std::string> names;
  for (const SourceFile& file : sources.files()) {
    if (file.on_disk && std::ranges::count(names, file.name) == 0) names.push_back(file.name);
  }
  return names;
}

Outputs::~Outputs() {
  for (const File& file : files_) {
    if (file.descriptor >= 0) close(file.descriptor);
  }
  for (const fs::path& path : unfinished_) {
    TempFileGuard guard;
    std::remove(path.c_str());
    guard.drop(path);
  }
}

void Outputs::make_folder(const std::string& path) {
  fs::path folder;
  for (const fs::path& part : fs::path(path)) {
    folder /= part;
    TempFileGuard guard;
    std::error_code error;
    if (fs::create_directory(folder, error)) {
      guard.add(folder);
      unfinished_.push_front(folder);
    }
    if (error) throw UsageError(fmt::format("cannot make the folder {}: {}", path, error.message()));
  }
}

Sink Outputs::open(const std::string& path) {
  const bool standard = path == "-" || path == "/dev/stdout";
  refuse_input(standard ? "/dev/stdout" : path);
  File& file = files_.emplace_back(File{.name = standard ? "standard output" : path});
  if (standard) {
    flush_output();
    file.descriptor = dup(STDOUT_FILENO);
  } else if (is_written_in_place(path)) {
    file.descriptor = ::open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY);
  } else {
    open_temporary(file);
  }
  if (file.descriptor < 0) throw_write_error(file.name);
  return [&file](std::string_view bytes) { write_all(file.descriptor, file.name, bytes); };
}

void Outputs::commit() {
  // A network file system may report a full disk only now.
  for (File& file : files_) {
    if (close(std::exchange(file.descriptor, -1)) != 0) throw_write_error(file.name);
  }
  TempFileGuard guard;
  for (const File& file : files_) {
    if (file.temporary.empty()) continue;
    if (std::rename(file.temporary.c_str(), file.destination.c_str()) != 0) throw_write_error(file.name);
  }
  for (const fs::path& path : unfinished_) guard.drop(path);
  unfinished_.clear();
  files_.clear();
}

void Outputs::refuse_input(const std::string& path) const {
  for (const std::string& input : inputs_) {
    std::error_code absent;
    if (fs::is_regular_file(input, absent) && fs::equivalent(path, input, absent)) {
      throw UsageError(fmt::format("cannot write {}: that would overwrite the input {}", path, input));
    }
  }
}

void Outputs::open_temporary(File& file) {
  if (file.name.ends_with('/'))
    throw UsageError(fmt::format("cannot write {}: it names a folder", file.name));
  file.destination = resolved_path(file.name);
  if (std::ranges::count(files_, file.destination, &File::destination) > 1) {
    throw UsageError(fmt::format("cannot write {}: two outputs have that name", file.name));
  }
  struct stat earlier {};
  const bool replaces = stat(file.destination.c_str(), &earlier) == 0;
  if (replaces && access(file.destination.c_str(), W_OK) != 0) throw_write_error(file.name);

  TempFileGuard guard;
  for (int attempt = 0; file.descriptor < 0; ++attempt) {
    file.temporary = file.destination.parent_path() / fmt::format(".phic-{}-{}.tmp", getpid(), attempt);
    file.descriptor = ::open(file.temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (file.descriptor < 0 && errno != EEXIST) throw_write_error(file.name);
  }
  guard.add(file.temporary);
  unfinished_.push_front(file.temporary);
  if (replaces) fchmod(file.descriptor, earlier.st_mode & 0777U);
}

}  // namespace phic
