#pragma once

#include <optional>
#include <string>

#include "compiler/formats/byte_source.hpp"

namespace phic::formats {

enum class Format { vcd, table, spice_raw, sigrok };

// A recording, with any gzip or FST undone.
struct InputFile {
  std::string name;
  Format format = Format::vcd;
  ByteSource bytes;
  std::string path;                 // of a sigrok session, which is not read from start to end
  std::optional<ScratchFile> copy;  // where that has to be a copy
};

// Tells the format by the content. Throws a UsageError for a file that is none of them.
InputFile open_input(const std::string& path, const std::function<void(double)>& progress = {});

}  // namespace phic::formats
