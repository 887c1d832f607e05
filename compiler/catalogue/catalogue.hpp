#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "dsl/embedded.hpp"

// What each rule means, from the pages beside this file: "# RULE", a one-sentence summary, the reason,
// "## Example" with a design that fails, and "## Fix".
namespace phic::catalogue {

// Each part is Markdown.
struct RulePage {
  std::string name;
  std::string summary;
  std::string reason;
  std::string example;
  std::string fix;
};

// In order of name.
const std::vector<RulePage>& rule_pages();
std::vector<std::string> rule_names();
// Null if there is none.
const RulePage* find_rule(std::string_view name);

// All of a page below its title.
std::string rule_markdown(const RulePage& page);

std::span<const EmbeddedFile> catalogue_files();

}  // namespace phic::catalogue
