#include "compiler/catalogue/catalogue.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace phic::catalogue {
namespace {

std::string without_blank_lines(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\n');
  if (first == std::string_view::npos) return "";
  return std::string(text.substr(first, text.find_last_not_of('\n') + 1 - first));
}

// Removes and returns what comes before `separator`, or all that is left.
std::string take_section(std::string& rest, std::string_view separator) {
  const std::size_t end = rest.find(separator);
  std::string section = without_blank_lines(std::string_view(rest).substr(0, end));
  rest = end == std::string::npos ? "" : without_blank_lines(rest.substr(end + separator.size()));
  return section;
}

RulePage read_rule_page(std::string_view text) {
  std::string rest(text);
  RulePage page;
  page.name = take_section(rest, "\n").substr(std::string_view("# ").size());
  page.summary = take_section(rest, "\n\n");
  std::ranges::replace(page.summary, '\n', ' ');
  page.reason = take_section(rest, "## Example\n");
  page.example = take_section(rest, "## Fix\n");
  page.fix = rest;
  return page;
}

std::vector<RulePage> read_rule_pages() {
  std::vector<RulePage> pages;
  for (const EmbeddedFile& file : catalogue_files()) pages.push_back(read_rule_page(file.text));
  std::ranges::sort(pages, {}, &RulePage::name);
  return pages;
}

}  // namespace

const std::vector<RulePage>& rule_pages() {
  static const std::vector<RulePage> pages = read_rule_pages();
  return pages;
}

std::vector<std::string> rule_names() {
  std::vector<std::string> names;
  for (const RulePage& page : rule_pages()) names.push_back(page.name);
  return names;
}

const RulePage* find_rule(std::string_view name) {
  const auto page = std::ranges::find(rule_pages(), name, &RulePage::name);
  return page == rule_pages().end() ? nullptr : &*page;
}

std::string rule_markdown(const RulePage& page) {
  return fmt::format("{}\n\n{}\n\n**Example**\n\n{}\n\n**Fix**\n\n{}\n", page.summary, page.reason,
                     page.example, page.fix);
}

}  // namespace phic::catalogue
