#include "backends/names.hpp"

#include <sstream>

#include "dsl/wording.hpp"

namespace phic {
namespace {

bool is_name_digit(char c) { return c >= '0' && c <= '9'; }
bool is_name_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

}  // namespace

Names::Names(const NameRules& rules)
    : ignores_case_(rules.ignores_case), free_underscores_(rules.free_underscores) {
  std::istringstream words(rules.reserved);
  for (std::string word; words >> word;) taken_.insert(key(word));
}

std::string Names::key(std::string_view name) const {
  return ignores_case_ ? to_lower(name) : std::string(name);
}

std::string identifier_characters(std::string_view name, bool free_underscores) {
  std::string legal;
  for (const char c : name) {
    if (is_name_letter(c) || is_name_digit(c) || (c == '_' && free_underscores)) {
      legal += c;
    } else if (!legal.empty() && legal.back() != '_') {
      legal += '_';
    }
  }
  if (!free_underscores && legal.ends_with('_')) legal.pop_back();
  return legal;
}

std::string Names::legal_spelling(std::string_view name) const {
  const std::string legal = identifier_characters(name, free_underscores_);
  return legal.empty() || is_name_digit(legal.front()) ? "n" + legal : legal;
}

bool Names::is_free(std::string_view name) const {
  return legal_spelling(name) == name && !taken_.contains(key(name));
}

std::string Names::claim(std::string_view wanted) {
  const std::string stem = legal_spelling(wanted);
  std::string name = stem;
  for (int suffix = 1; !taken_.insert(key(name)).second; ++suffix) name = stem + "_" + std::to_string(suffix);
  return name;
}

std::vector<std::string> Names::claim_all(const std::vector<std::string>& wanted) {
  std::vector<std::string> names(wanted.size());
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    if (is_free(wanted[index])) names[index] = claim(wanted[index]);
  }
  for (std::size_t index = 0; index < wanted.size(); ++index) {
    if (names[index].empty()) names[index] = claim(wanted[index]);
  }
  return names;
}

}  // namespace phic
