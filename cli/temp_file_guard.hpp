#pragma once

#include <deque>
#include <filesystem>
#include <mutex>

namespace phic {

// The unfinished files and new folders that an interrupt must not leave behind. While a TempFileGuard object
// lives, an interrupt waits, so a path can be made and listed, or renamed and dropped, as one step.
class TempFileGuard {
 public:
  // The first use must come before the program starts any thread.
  TempFileGuard();

  void add(const std::filesystem::path& path);
  void drop(const std::filesystem::path& path);

 private:
  std::lock_guard<std::mutex> lock_;
  std::deque<std::filesystem::path>& paths_;
};

}  // namespace phic
