#include "dsl/importers/lsst/includes.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "dsl/limits.hpp"
#include "dsl/text_file.hpp"

namespace phic::lsst {
namespace {

namespace fs = std::filesystem;

class IncludeMerger {
 public:
  IncludeMerger(Sources& sources, const std::vector<std::string>& folders, Diagnostics& diagnostics)
      : sources_(sources), folders_(folders), diagnostics_(diagnostics) {}

  void add(FileId id) {
    open_.emplace_back(sources_.file(id).name);
    const File file = parse_file(sources_, id, diagnostics_);
    merged_.opening.absorb(file.opening);
    for (const Definition& include : file.includes) {
      merged_.opening.absorb(include.comments);
      merged_.opening.above.insert(merged_.opening.above.end(), {"", "# Merged in: " + include.name});
      try {
        add(load_text_file(sources_, locate(include).string()));
      } catch (const DesignError& error) {
        diagnostics_.push_back(error.diagnostic);
      }
    }
    merge_file(file);
    open_.pop_back();
  }

  File take() { return std::move(merged_); }

 private:
  fs::path locate(const Definition& include) {
    const fs::path path = search(include);
    std::error_code ignored;
    if (std::ranges::any_of(open_,
                            [&](const fs::path& open) { return fs::equivalent(open, path, ignored); })) {
      throw DesignError(import_rule, include.span, fmt::format("{} includes itself", include.name));
    }
    if (++included_ > limits::lsst_included_files) {
      throw DesignError(import_rule, include.span,
                        fmt::format("more than {} includes", limits::lsst_included_files));
    }
    return path;
  }

  fs::path search(const Definition& include) {
    std::error_code ignored;
    std::vector<fs::path> places{"", open_.back().parent_path()};
    places.insert(places.end(), folders_.begin(), folders_.end());
    for (const fs::path& place : places) {
      if (fs::is_regular_file(place / include.name, ignored)) return place / include.name;
    }
    // Published files name the folders of their authors' machines.
    fs::path beside = open_.back().parent_path() / fs::path(include.name).filename();
    if (fs::is_regular_file(beside, ignored) && !fs::equivalent(beside, open_.back(), ignored)) {
      warn(diagnostics_, include.span,
           fmt::format("there is no {}, so {} is included instead", include.name, beside.string()));
      return beside;
    }
    throw DesignError(import_rule, include.span, fmt::format("cannot find {}", include.name),
                      "give the folder that it is in with -I");
  }

  void merge_file(const File& file) {
    // Included files tend to repeat the same headings.
    for (const auto& [section, comments] : file.headings) {
      Comments& heading = merged_.headings[section];
      if (heading.above != comments.above) heading.absorb(comments);
    }
    merge(merged_.constants, file.constants);
    merge(merged_.clocks, file.clocks);
    merge(merged_.pointers, file.pointers);
    merge(merged_.functions, file.functions);
    merge(merged_.subroutines, file.subroutines);
    merge(merged_.mains, file.mains);
    merged_.closing.absorb(file.closing);
  }

  template <typename Item>
  void merge(std::vector<Item>& merged, const std::vector<Item>& items) {
    for (const Item& item : items) {
      const auto earlier = std::ranges::find(merged, item.name, &Definition::name);
      if (earlier == merged.end()) {
        merged.push_back(item);
        continue;
      }
      if (earlier->span.file == item.span.file) {
        warn(diagnostics_, item.span,
             fmt::format("{} is defined twice, and only this one counts", item.name));
        diagnostics_.back().related.push_back({earlier->span, "this one is dropped"});
      }
      *earlier = item;
    }
  }

  Sources& sources_;
  const std::vector<std::string>& folders_;
  Diagnostics& diagnostics_;
  File merged_;
  std::vector<fs::path> open_;
  int included_ = 0;
};

}  // namespace

File parse_with_includes(Sources& sources, FileId file, const std::vector<std::string>& folders,
                         Diagnostics& diagnostics) {
  IncludeMerger merger(sources, folders, diagnostics);
  merger.add(file);
  return merger.take();
}

}  // namespace phic::lsst
