#include "tests/support/tools.hpp"

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <sys/wait.h>

namespace phic::test {

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream stream(path, std::ios::binary);
  if (!stream) FAIL(("cannot read " + path.string()));
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return bytes.str();
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  std::size_t at = text.find(from);
  if (at == std::string::npos) FAIL(fmt::format("'{}' is not in the text", from));
  for (; at != std::string::npos; at = text.find(from, at + to.size())) text.replace(at, from.size(), to);
  return text;
}

std::string shell_quoted(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

Scratch::Scratch() {
  std::string pattern = (std::filesystem::temp_directory_path() / "phic-test-XXXXXX").string();
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  root_ = pattern;
  std::filesystem::create_directory(path());
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

void Scratch::write(std::string_view name, std::string_view bytes) const {
  std::filesystem::create_directories(path(name).parent_path());
  if (!(std::ofstream(path(name), std::ios::binary) << bytes << std::flush)) {
    FAIL(("cannot write " + path(name).string()));
  }
}

bool Outcome::broke_down() const {
  constexpr int not_found = 127;
  constexpr int killed = 128;
  for (const int signal : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV}) {
    if (status == killed + signal) return true;
  }
  // A pipeline or a list of commands can hide the status, but not these words.
  for (const char* words : {"this is a fault in phic", "Sanitizer:", ": runtime error: "}) {
    if (out.find(words) != std::string::npos || err.find(words) != std::string::npos) return true;
  }
  return status == not_found;
}

Outcome Scratch::run(const std::string& command) const {
  const std::string line = fmt::format(
      "cd {} && PATH={}:\"$PATH\" bash -o pipefail -c {} </dev/null >../out 2>../err",
      shell_quoted(path().string()), shell_quoted(binary_folder().string()), shell_quoted(command));
  const int status = std::system(line.c_str());
  Outcome outcome{WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(root_ / "out"),
                  read_file(root_ / "err")};
  if (outcome.broke_down()) {
    FAIL(fmt::format("`{}` broke down with status {}\n{}{}", command, outcome.status, outcome.out,
                     outcome.err));
  }
  return outcome;
}

std::string Scratch::must_run(const std::string& command) const {
  const Outcome outcome = run(command);
  if (outcome.status != 0) {
    FAIL(fmt::format("`{}` exited with {}\n{}{}", command, outcome.status, outcome.out, outcome.err));
  }
  return outcome.out;
}

}  // namespace phic::test
