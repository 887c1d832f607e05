#include "dsl/importers/lsst/import.hpp"

#include "dsl/importers/lsst/design_writer.hpp"
#include "dsl/importers/lsst/hardware.hpp"
#include "dsl/importers/lsst/includes.hpp"

namespace phic::lsst {
namespace {

// Fit for a comment, and the same wherever the file lies.
std::string origin_name(const std::string& path) {
  std::string name = path.substr(path.rfind('/') + 1);
  std::ranges::replace_if(
      name, [](char c) { return c < ' ' || c > '~'; }, '?');
  return name;
}

void require_sections(const File& file, FileId id, Diagnostics& diagnostics) {
  const char* missing = file.clocks.empty() ? "clocks" : file.mains.empty() ? "mains" : nullptr;
  if (missing == nullptr) return;
  diagnostics.push_back({.rule = import_rule,
                         .message = fmt::format("this file has no [{}]", missing),
                         .span = {id},
                         .help = "if another file includes it, import that one"});
}

}  // namespace

std::optional<std::string> import_design(Sources& sources, FileId file,
                                         const std::vector<std::string>& include_folders,
                                         Diagnostics& diagnostics) {
  const File merged = parse_with_includes(sources, file, include_folders, diagnostics);
  if (!has_errors(diagnostics)) require_sections(merged, file, diagnostics);
  if (has_errors(diagnostics)) return std::nullopt;

  const std::optional<Program> program = resolve(merged, diagnostics);
  if (!program) return std::nullopt;
  check_hardware(*program, diagnostics);
  const InputRanges ranges = choose_input_ranges(*program, diagnostics);
  if (has_errors(diagnostics)) return std::nullopt;
  return write_design(*program, ranges, origin_name(sources.file(file).name));
}

}  // namespace phic::lsst
