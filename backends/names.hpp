#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace phic {

// What a language allows in a name, beyond a letter followed by ASCII letters, digits and single underscores.
struct NameRules {
  std::string reserved;  // words, with white space between them
  bool ignores_case = false;
  bool free_underscores = true;  // they may also lead, trail and double
};

// `name` with an underscore for each run of characters that no identifier has. It may be empty, or begin with
// a digit.
std::string identifier_characters(std::string_view name, bool free_underscores);

// Hands out the names of one scope of generated code: each legal, and no two alike.
class Names {
 public:
  explicit Names(const NameRules& rules);

  bool is_free(std::string_view name) const;
  // `wanted` if it is free, and otherwise a name close to it: "signal" becomes "signal_1".
  std::string claim(std::string_view wanted);
  // The same for several, so that a name that must change never takes one that need not.
  std::vector<std::string> claim_all(const std::vector<std::string>& wanted);

 private:
  std::string key(std::string_view name) const;
  std::string legal_spelling(std::string_view name) const;

  bool ignores_case_;
  bool free_underscores_;
  std::set<std::string> taken_;
};

}  // namespace phic
