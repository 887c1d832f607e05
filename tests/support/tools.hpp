#pragma once

#include <concepts>
#include <filesystem>
#include <string>
#include <string_view>

#include "compiler/elaborate/compilation.hpp"

namespace phic {

// A CHECK sees its operands only at run time, so a test compares a rule with a name as text.
template <std::convertible_to<std::string_view> Text>
requires(!std::same_as<Text, RuleId>) bool operator==(RuleId rule, const Text& name) {
  return rule.name() == name;
}

}  // namespace phic

namespace phic::test {

// A file of the checkout: source_path("tests/data/icx424.phi").
std::filesystem::path source_path(std::string_view relative = {});
// The folder that holds the program under test.
std::filesystem::path binary_folder();

std::string read_file(const std::filesystem::path& path);
// `text` with every `from` replaced. The test fails if there is none.
std::string replaced(std::string text, std::string_view from, std::string_view to);
std::string shell_quoted(std::string_view text);

// The test fails, showing the errors, unless the text compiles to a design with none.
elaborate::Compilation compile_clean(std::string_view text, const elaborate::CompileOptions& options = {});

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  // A crash, a sanitizer's report, a fault in phic or a missing program.
  bool broke_down() const;
};

// A temporary folder to run commands in.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::filesystem::path path(std::string_view name = {}) const { return root_ / "work" / name; }
  void write(std::string_view name, std::string_view bytes) const;
  std::string read(std::string_view name) const { return read_file(path(name)); }

  // A bash command, in the folder, with `phic` on the PATH. The test fails if it breaks down, so that is
  // never taken for the refusal that the test expects.
  Outcome run(const std::string& command) const;
  // Its standard output. The test fails unless it exits with 0, so a missing tool is never skipped.
  std::string must_run(const std::string& command) const;

 private:
  std::filesystem::path root_;
};

}  // namespace phic::test
