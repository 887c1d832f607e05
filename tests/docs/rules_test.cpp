#include <algorithm>
#include <set>

#include <doctest/doctest.h>

#include "compiler/catalogue/catalogue.hpp"
#include "tests/docs/markdown.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

// A "+" line takes the place of the "-" line before it, or goes at the end if there is none.
std::string patched_design(const FencedBlock& diff) {
  std::vector<std::string> lines =
      split_lines(read_file(source_path(diff.argument.empty() ? "tests/data/icx424.phi" : diff.argument)));
  auto place = lines.end();
  for (const std::string& change : diff.lines) {
    if (change.starts_with('+')) {
      place = lines.insert(place, change.substr(1)) + 1;
    } else if (change.starts_with('-')) {
      place = std::ranges::find(lines, change.substr(1));
      REQUIRE_MESSAGE((place != lines.end()), "the design has no line ", change);
      place = lines.erase(place);
    } else {
      place = lines.end();
    }
  }
  return joined_lines(lines);
}

Outcome run_rule_example(const catalogue::RulePage& page) {
  const Scratch scratch;
  std::filesystem::copy(source_path("tests/data/icx424.phi"), scratch.path("example.phi"));
  std::filesystem::copy(source_path("examples"), scratch.path("examples"),
                        std::filesystem::copy_options::recursive);
  std::string command = "phic check example.phi";
  for (const FencedBlock& block : fenced_blocks(page.example)) {
    if (!block.file().empty()) {
      scratch.write(block.file(), block.text());
    } else if (block.language == "sh") {
      command = block.text();
    } else {
      const std::string design = block.language == "diff" ? patched_design(block) : block.text();
      scratch.write("example.phi", design);
      if (!block.argument.empty()) scratch.write(block.argument, design);
    }
  }
  return scratch.run(command);
}

// The first line of each of the rule's findings.
std::set<std::string> headlines_of(const std::string& rule, const Outcome& outcome) {
  std::set<std::string> headlines;
  for (const std::string& line : split_lines(outcome.err)) {
    for (const char* severity : {"error", "warning", "note"}) {
      if (line.starts_with(severity + ("[" + rule + "]: "))) headlines.insert(line);
    }
  }
  return headlines;
}

}  // namespace

TEST_CASE("each rule's page is whole, and its example breaks the rule") {
  // Most examples are edits of one design, and what it has already does not count.
  static const Outcome unedited = run_rule_example({});
  REQUIRE(unedited.status == 0);
  for (const catalogue::RulePage& page : catalogue::rule_pages()) {
    SUBCASE(page.name.c_str()) {
      CHECK(std::filesystem::exists(source_path("compiler/catalogue/" + page.name + ".md")));
      for (const std::string& part : {page.summary, page.reason, page.example, page.fix})
        CHECK(!part.empty());
      const Outcome outcome = run_rule_example(page);
      CHECK_MESSAGE(
          !std::ranges::includes(headlines_of(page.name, unedited), headlines_of(page.name, outcome)),
          outcome.err);
    }
  }
}

TEST_CASE("the rules of the table and the pages of the catalogue are the same") {
  std::vector<std::string> names;
  names.reserve(std::size(rule_table));
  for (const RuleTraits& rule : rule_table) names.emplace_back(rule.name);
  CHECK(names == catalogue::rule_names());
  CHECK(RuleId::find("pulse-width").has_value());
  CHECK_FALSE(RuleId::find("pulse-widht").has_value());
}

TEST_CASE("docs/rules.md is current") {
  const bool current =
      read_file(source_path("docs/rules.md")) == Scratch().must_run("phic explain --markdown");
  CHECK_MESSAGE(current, "run: build/phic explain --markdown > docs/rules.md");
}

}  // namespace phic::test
