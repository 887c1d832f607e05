#include "compiler/elaborate/files.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/syntax/parse.hpp"
#include "dsl/text_file.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

namespace fs = std::filesystem;

// Without its `..` steps, unless a link makes them matter.
fs::path tidied_path(const fs::path& path) {
  std::error_code ignored;
  return fs::equivalent(path, path.lexically_normal(), ignored) ? path.lexically_normal() : path;
}

fs::path locate_file(const Context& context, const Name& path, RuleId rule) {
  if (path.text.empty() || path.text.size() > limits::path_bytes ||
      path.text.find('\0') != std::string::npos) {
    throw DesignError(rule, path.span, "this is not a file's name");
  }
  std::string portable = path.text;
  std::ranges::replace(portable, '\\', '/');
  std::vector<std::string> folders{
      fs::path(context.sources.file(path.span.file).name).parent_path().string()};
  folders.insert(folders.end(), context.options.include_folders.begin(),
                 context.options.include_folders.end());
  for (const std::string& folder : folders) {
    const fs::path candidate = fs::path(folder) / portable;
    std::error_code ignored;
    const fs::file_status status = fs::status(candidate, ignored);
    if (fs::is_regular_file(status)) return tidied_path(candidate);
    if (!fs::exists(status)) continue;
    throw DesignError(rule, path.span,
                      fmt::format("cannot read {}: it is {}", candidate.string(),
                                  fs::is_directory(status) ? "a folder" : "a device or a pipe, not a file"));
  }
  if (folders.front().empty()) folders.front() = ".";
  throw DesignError(rule, path.span,
                    fmt::format("cannot find {} in {}", path.text, join_words(folders, "or")),
                    "a path starts from the file that it is written in, or from a folder given with -I");
}

FileId load_located_file(Context& context, const fs::path& file, Span named_at, RuleId rule) {
  try {
    return load_text_file(context.sources, file.string());
  } catch (const UsageError& error) {
    throw DesignError(rule, named_at, error.what());
  } catch (DesignError& error) {
    error.diagnostic.span = named_at;
    throw;
  }
}

class DeclarationReader {
 public:
  explicit DeclarationReader(Context& context) : context_(context) {
    const SourceFile& main = context.sources.file(context.main_file);
    if (main.on_disk) is_new(main.name);
  }

  void read(FileId file, std::size_t depth) {
    const std::string& text = context_.sources.file(file).text;
    bytes_ += text.size();
    if (bytes_ > limits::text_bytes) {
      refuse({file},
             fmt::format("the design and its includes are larger than {} MiB", limits::text_bytes >> 20U));
    }
    context_.reporter.allow(text.size() * limits::steps_per_byte);
    Diagnostics errors;
    syntax::Declarations declarations = syntax::parse_design(text, file, errors);
    for (Diagnostic& error : errors) context_.reporter.report(std::move(error));
    if (depth == 0) context_.declarations.reserve(declarations.size());
    for (syntax::Declaration& declaration : declarations) {
      if (const auto* included = std::get_if<syntax::Include>(&declaration)) {
        context_.reporter.attempt(included->path.span, [&] { include(included->path, depth + 1); });
      } else {
        context_.declarations.push_back(std::move(declaration));
      }
    }
  }

 private:
  void include(const Name& path, std::size_t depth) {
    const fs::path file = locate_file(context_, path, "include");
    if (!is_new(file)) return;
    if (depth > limits::include_depth) {
      refuse(path.span, fmt::format("includes are nested more than {} deep", limits::include_depth));
    }
    if (++included_ > limits::included_files) {
      refuse(path.span, fmt::format("the design includes more than {} files", limits::included_files));
    }
    read(load_located_file(context_, file, path.span, "include"), depth);
  }

  bool is_new(const fs::path& file) {
    std::error_code ignored;
    return read_.insert(fs::canonical(file, ignored)).second;
  }

  [[noreturn]] void refuse(Span span, std::string message) {
    context_.reporter.abandon({.rule = "too-large", .message = std::move(message), .span = span});
  }

  Context& context_;
  std::set<fs::path> read_;
  std::size_t bytes_ = 0;
  std::size_t included_ = 0;
};

}  // namespace

void read_declarations(Context& context) { DeclarationReader(context).read(context.main_file, 0); }

FileId load_named_file(Context& context, const Name& path, RuleId rule) {
  return load_located_file(context, locate_file(context, path, rule), path.span, rule);
}

}  // namespace phic::elaborate
