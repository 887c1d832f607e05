#include "cli/included_files.hpp"

#include <filesystem>
#include <set>

#include "cli/outputs.hpp"

namespace phic {
namespace {

using FilePlaces = std::set<std::filesystem::path>;

std::filesystem::path place_of_file(const std::string& name) {
  std::error_code error;
  const std::filesystem::path place = std::filesystem::canonical(name, error);
  return error ? std::filesystem::path(name) : place;
}

void add_includes_of(const text::findings::CheckedFile& file, FilePlaces& places) {
  for (const std::string& name : files_read(file.sources)) {
    if (name != file.path) places.insert(place_of_file(name));
  }
}

bool is_whole_design(const text::findings::CheckedFile& file) { return !file.review.modes.empty(); }

}  // namespace

void drop_mere_includes(std::vector<text::findings::CheckedFile>& files) {
  FilePlaces included;
  for (const text::findings::CheckedFile& file : files) add_includes_of(file, included);
  // Only a file that is sure to stay can stand for others, or two that include each other would both go.
  FilePlaces covered;
  for (const text::findings::CheckedFile& file : files) {
    if (!included.contains(place_of_file(file.path))) add_includes_of(file, covered);
  }
  std::erase_if(files, [&](const text::findings::CheckedFile& file) {
    return !is_whole_design(file) && covered.contains(place_of_file(file.path));
  });
}

}  // namespace phic
