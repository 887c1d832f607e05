// Runs the `console` blocks of the manual. For one page: test_docs -tc='console*' -sc=docs/fpga.md
#include <algorithm>
#include <cctype>
#include <set>
#include <span>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "dsl/wording.hpp"
#include "tests/docs/markdown.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

struct ShownCommand {
  std::string command;
  std::vector<std::string> output;
};

// A page as one shell script, so that `cd` and `$?` work as they do for a reader.
struct PageSession {
  std::string script = "record=$(dirname \"$PWD\")\n";
  std::vector<ShownCommand> commands;
};

std::vector<std::string> manual_pages() {
  std::vector<std::string> pages{"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back("docs/" + entry.path().filename().string());
  }
  std::ranges::sort(pages);
  return pages;
}

std::vector<ShownCommand> shown_commands(const FencedBlock& block) {
  std::vector<ShownCommand> commands;
  for (const std::string& line : block.lines) {
    if (line.starts_with("$ ")) {
      commands.push_back({line.substr(2), {}});
      continue;
    }
    REQUIRE_MESSAGE(!commands.empty(), "a console block starts with a command, not with: ", line);
    if (commands.back().command.ends_with('\\')) {
      commands.back().command += "\n" + line;
    } else {
      commands.back().output.push_back(line);
    }
  }
  return commands;
}

PageSession session_of(const std::string& markdown) {
  PageSession session;
  for (const FencedBlock& block : fenced_blocks(markdown)) {
    if (!block.file().empty()) {
      session.script += fmt::format("mkdir -p \"$(dirname {0})\"; printf %s {1} >{0}\n",
                                    shell_quoted(block.file()), shell_quoted(block.text()));
    }
    if (block.language != "console") {
      CHECK_MESSAGE(!block.text().starts_with("$ "), "only a console block is run: ", block.text());
      continue;
    }
    for (const ShownCommand& shown : shown_commands(block)) {
      session.script += fmt::format(
          "{{ {0}\n}} >\"$record/{1}.out\" 2>&1\nstatus=$?; printf $status >\"$record/{1}.status\"; (exit "
          "$status)\n",
          shown.command, session.commands.size());
      session.commands.push_back(shown);
    }
  }
  return session;
}

// A line "..." stands for any lines.
bool lines_match(std::span<const std::string> shown, std::span<const std::string> actual) {
  for (; !shown.empty() && shown.front() != "..."; shown = shown.subspan(1), actual = actual.subspan(1)) {
    if (actual.empty() || shown.front() != actual.front()) return false;
  }
  if (shown.empty()) return actual.empty();
  for (std::size_t skipped = 0; skipped <= actual.size(); ++skipped) {
    if (lines_match(shown.subspan(1), actual.subspan(skipped))) return true;
  }
  return false;
}

std::vector<std::string> without_last_blank_lines(std::vector<std::string> lines) {
  while (!lines.empty() && lines.back().empty()) lines.pop_back();
  return lines;
}

// The exit status that a reader takes from the page, so that "..." cannot hide a failure.
std::string shown_status(std::span<const ShownCommand> from_here) {
  if (from_here.size() > 1 && from_here[1].command == "echo $?") return from_here[1].output.at(0);
  const std::string output = joined_lines(from_here[0].output);
  const auto shows = [&](std::string_view words) { return output.find(words) != std::string::npos; };
  if (shows("phic: error: ") || shows("error[not-checked]")) return "2";
  return shows("error[") ? "1" : "0";
}

// The names by which a link reaches the page's headings.
std::set<std::string> anchors_in(const std::string& markdown) {
  std::set<std::string> anchors;
  for (const std::string& line : split_lines(markdown)) {
    if (!line.starts_with('#')) continue;
    std::string anchor;
    for (const char c : to_lower(line.substr(line.find(' ') + 1))) {
      if (c == ' ') anchor += '-';
      if (c == '-' || c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0) anchor += c;
    }
    anchors.insert(anchor);
  }
  return anchors;
}

void run_page(const std::string& page) {
  const PageSession session = session_of(read_file(source_path(page)));
  if (session.commands.empty()) return;
  const Scratch scratch;
  std::filesystem::copy(source_path("examples"), scratch.path("examples"),
                        std::filesystem::copy_options::recursive);
  scratch.write("../session.sh", session.script);
  scratch.must_run("bash -o pipefail ../session.sh; true");  // each command's status is checked below

  for (std::size_t index = 0; index < session.commands.size(); ++index) {
    const ShownCommand& shown = session.commands[index];
    const std::string output = scratch.read(fmt::format("../{}.out", index));
    const std::string status = scratch.read(fmt::format("../{}.status", index));
    INFO(fmt::format("$ {}\nexited with {} and printed:\n{}\nThe page shows:\n{}", shown.command, status,
                     output, joined_lines(shown.output)));
    CHECK(lines_match(without_last_blank_lines(shown.output), without_last_blank_lines(split_lines(output))));
    CHECK(status == shown_status(std::span(session.commands).subspan(index)));
    CHECK_FALSE(Outcome{.out = output}.broke_down());
  }
}

}  // namespace

TEST_CASE("console blocks show what their commands print") {
  for (const std::string& page : manual_pages()) {
    SUBCASE(page.c_str()) { run_page(page); }
  }
}

TEST_CASE("the manual's commands are found") {
  std::size_t commands = 0;
  for (const std::string& page : manual_pages())
    commands += session_of(read_file(source_path(page))).commands.size();
  CHECK(commands > 50);
}

TEST_CASE("a command must fail if the page shows an error, and only then") {
  const auto status_of = [](const std::string& lines) {
    return shown_status(session_of("```console\n$ phic\n" + lines + "\n```\n").commands);
  };
  CHECK(status_of("...\nChecked 1 file: no errors") == "0");
  CHECK(status_of("...\nerror[timing]: too short\n...") == "1");
  CHECK(status_of("phic: error: there is no option -x") == "2");
  CHECK(status_of("...\n$ echo $?\n1") == "1");
}

TEST_CASE("an ellipsis matches any lines, and nothing else does") {
  const std::vector<std::string> actual{"a", "b", "c"};
  CHECK(lines_match(split_lines("a\n...\nc"), actual));
  CHECK(lines_match(split_lines("...\na\nb\nc\n..."), actual));
  CHECK_FALSE(lines_match(split_lines("a\nb"), actual));
  CHECK_FALSE(lines_match(split_lines("...\nb"), actual));
  CHECK_FALSE(lines_match(split_lines("a\n...\nc\nd"), actual));
}

TEST_CASE("links lead to files and headings that exist") {
  int links = 0;
  for (const std::string& page : manual_pages()) {
    const std::string text = read_file(source_path(page));
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string target = text.substr(at + 2, text.find(')', at) - at - 2);
      if (target.find("://") != std::string::npos) continue;
      INFO(page, " links to ", target);
      ++links;
      const std::size_t hash = target.find('#');
      const auto file =
          hash == 0 ? source_path(page) : source_path(page).parent_path() / target.substr(0, hash);
      CHECK(std::filesystem::exists(file));
      if (hash != std::string::npos) CHECK(anchors_in(read_file(file)).contains(target.substr(hash + 1)));
    }
  }
  CHECK(links > 50);
}

}  // namespace phic::test
