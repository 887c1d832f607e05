#include <sstream>
#include <utility>

#include <fmt/core.h>

#include "backends/printable.hpp"
#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "compiler/catalogue/catalogue.hpp"
#include "dsl/wording.hpp"

namespace phic {
namespace {

// Markdown for a terminal: paragraphs are filled, and fenced blocks indented.
std::string plain_page_text(const std::string& markdown) {
  std::istringstream lines(markdown + "\n\n");
  std::string text;
  std::string paragraph;
  bool fenced = false;
  for (std::string line; std::getline(lines, line);) {
    const bool is_fence = line.starts_with("```");
    if (fenced) {
      text += is_fence || line.empty() ? "\n" : fmt::format("    {}\n", line);
    } else if (!is_fence && !line.empty()) {
      paragraph += (paragraph.empty() ? "" : " ") + line;
    } else if (!paragraph.empty()) {
      text += wrap_words(std::exchange(paragraph, ""), 0) + "\n\n";
    }
    const std::size_t file = line.find("file=");
    if (is_fence && file != std::string::npos) text += fmt::format("In {}:\n\n", line.substr(file + 5));
    fenced = fenced != is_fence;
  }
  return text;
}

std::string explanation(const catalogue::RulePage& page) {
  std::string text = plain_page_text(fmt::format("{}: {}\n\n{}\n\nExample:\n\n{}\n\nFix: {}", page.name,
                                                 page.summary, page.reason, page.example, page.fix));
  text.pop_back();
  return text;
}

std::string rule_list() {
  std::vector<std::vector<std::string>> rows;
  for (const catalogue::RulePage& page : catalogue::rule_pages()) rows.push_back({page.name, page.summary});
  return aligned_table(rows);
}

std::string rule_reference() {
  std::string text =
      "# Rules\n\n"
      "Every finding names one of these rules, and `phic explain RULE` prints its entry. An example that is "
      "a\n"
      "diff changes the ICX424AL camera in [tests/data/icx424.phi](../tests/data/icx424.phi), unless it "
      "names\n"
      "another design. This page is the output of `phic explain --markdown`; its source is\n"
      "`compiler/catalogue/`.\n\n| rule | what it finds |\n|---|---|\n";
  for (const catalogue::RulePage& page : catalogue::rule_pages())
    text += fmt::format("| [{0}](#{0}) | {1} |\n", page.name, page.summary);
  for (const catalogue::RulePage& page : catalogue::rule_pages())
    text += fmt::format("\n## {}\n\n{}", page.name, catalogue::rule_markdown(page));
  return text;
}

ExitStatus run_explain(const Arguments& arguments) {
  const bool as_markdown = arguments.has("--markdown");
  if (const auto name = arguments.one("RULE")) {
    const catalogue::RulePage* page = catalogue::find_rule(to_lower(*name));
    if (page == nullptr) throw UsageError(unknown_choice("rule", *name, catalogue::rule_names()));
    print_output(as_markdown ? catalogue::rule_markdown(*page) : explanation(*page));
  } else {
    print_output(as_markdown ? rule_reference() : rule_list());
  }
  return ExitStatus::success;
}

}  // namespace

Command explain_command() {
  return {
      .name = "explain",
      .summary = "Give a rule's reason, a failing example and the fix",
      .examples = {"phic explain pulse-width", "phic explain"},
      .parameters = {{.name = "RULE",
                      .help = "The name in a finding's brackets; with none, all are listed",
                      .suggestions = catalogue::rule_names()},
                     {"--markdown", "", "Print Markdown; with no rule, the whole reference"}},
      .run = run_explain,
  };
}

}  // namespace phic
