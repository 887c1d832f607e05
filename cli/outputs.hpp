#pragma once

#include <deque>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "backends/sink.hpp"
#include "dsl/source.hpp"

namespace phic {

// Every file on disk that went into a design: itself, its includes and its sensor files.
std::vector<std::string> files_read(const Sources& sources);

// Files that appear together and whole, or not at all. Each is written beside its place and renamed by
// commit(); without that, or on an interrupt, earlier files stay as they were and nothing new remains.
// The path "-" is standard output. It, a device and a pipe are written straight away.
// Every failure throws a UsageError.
class Outputs {
 public:
  // No output may be one of `inputs`, under any name.
  explicit Outputs(std::vector<std::string> inputs = {}) : inputs_(std::move(inputs)) {}
  Outputs(const Outputs&) = delete;
  Outputs& operator=(const Outputs&) = delete;
  ~Outputs();

  // With its parents, if need be.
  void make_folder(const std::string& path);
  // Each call of the sink is one system call and no copy, so give it large pieces. It may be called from
  // another thread, if that was started after this.
  Sink open(const std::string& path);
  void write(const std::string& path, std::string_view bytes) { open(path)(bytes); }
  void commit();

 private:
  struct File {
    std::string name;  // for messages
    int descriptor = -1;
    std::filesystem::path temporary;  // empty if it is written straight away
    std::filesystem::path destination;
  };

  void refuse_input(const std::string& path) const;
  void open_temporary(File& file);

  std::vector<std::string> inputs_;
  std::deque<File> files_;
  std::deque<std::filesystem::path> unfinished_;  // temporary files and new folders, newest first
};

}  // namespace phic
