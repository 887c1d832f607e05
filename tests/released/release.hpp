#pragma once

#include <filesystem>

#include "tests/support/tools.hpp"

namespace phic::test {

// A folder to run commands in, with a copy of the release's files.
class ReleaseCopy : public Scratch {
 public:
  ReleaseCopy() {
    std::filesystem::copy(source_path("tests/released"), path(), std::filesystem::copy_options::recursive);
  }
};

}  // namespace phic::test
