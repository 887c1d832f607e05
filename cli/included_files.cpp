#include "cli/included_files.hpp"

#include <filesystem>
#include <set>

#include "cli/outputs.hpp"

namespace phic {
namespace {

using CanonicalPaths = std::set<std::filesystem::path>;

std::filesystem::path canonical_path(const std::string& name) {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::canonical(name, error);
  return error ? std::filesystem::path(name) : path;
}

void add_includes_of(const text::findings::CheckedFile& file, CanonicalPaths& paths) {
  for (const std::string& name : files_read(file.sources)) {
    if (name != file.path) paths.insert(canonical_path(name));
  }
}

bool is_whole_design(const text::findings::CheckedFile& file) { return !file.review.modes.empty(); }

}  // namespace

void drop_included_files(std::vector<text::findings::CheckedFile>& files) {
  CanonicalPaths included;
  for (const text::findings::CheckedFile& file : files) add_includes_of(file, included);
  // Only a file that is sure to stay can stand for others, or two that include each other would both go.
  CanonicalPaths covered;
  for (const text::findings::CheckedFile& file : files) {
    if (!included.contains(canonical_path(file.path))) add_includes_of(file, covered);
  }
  std::erase_if(files, [&](const text::findings::CheckedFile& file) {
    return !is_whole_design(file) && covered.contains(canonical_path(file.path));
  });
}

}  // namespace phic
