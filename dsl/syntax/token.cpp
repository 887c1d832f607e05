#include "dsl/syntax/token.hpp"

#include <algorithm>
#include <cstdlib>
#include <initializer_list>
#include <utility>

#include <fmt/core.h>

#include "dsl/diagnostic.hpp"
#include "dsl/limits.hpp"
#include "dsl/wording.hpp"

namespace phic::syntax {
namespace {

using Respellings = std::initializer_list<std::pair<std::string_view, std::string_view>>;

std::string respelt(std::string_view text, Respellings respellings) {
  std::string result;
  while (!text.empty()) {
    const auto* match =
        std::ranges::find_if(respellings, [&](const auto& each) { return text.starts_with(each.first); });
    const bool found = match != respellings.end();
    result += found ? match->second : text.substr(0, 1);
    text.remove_prefix(found ? match->first.size() : 1);
  }
  return result;
}

Rational digits_value(std::string_view digits, std::int64_t base) {
  Rational value;
  for (const char c : digits) value = value * base + (c <= '9' ? c - '0' : c - 'a' + 10);
  return value;
}

Rational decimal_value(const std::string& text) {
  const std::size_t e = text.find('e');
  std::string digits = text.substr(0, e);
  long exponent = e == std::string::npos ? 0 : std::strtol(&text[e + 1], nullptr, 10);
  exponent = std::clamp(exponent, -limits::decimal_exponent, limits::decimal_exponent);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  for (; digits.ends_with('0'); digits.pop_back()) ++exponent;
  if (digits.empty()) return 0;
  Rational scale = 1;
  for (long i = 0; i < std::abs(exponent); ++i) scale = scale * 10;
  return exponent < 0 ? digits_value(digits, 10) / scale : digits_value(digits, 10) * scale;
}

void refuse_long_token(const Token& token) {
  if (token.text.size() <= limits::word_bytes) return;
  throw DesignError("too-large", token.span,
                    fmt::format("a name or a number may have at most {} characters", limits::word_bytes));
}

}  // namespace

std::string token_spelling(const Token& token) {
  if (token.kind == Token::Kind::quoted) return respelt(token.text, {{"\\\"", "\""}, {"\\\\", "\\"}});
  refuse_long_token(token);
  return respelt(token.text, {{"\u03BC", "\u00B5"},
                              {"\u2126", "\u03A9"},
                              {"\u03D5", "\u03C6"},
                              {"\u03A6", "\u03C6"},
                              {"Ø", "\u03C6"},
                              {"ø", "\u03C6"},
                              {"∅", "\u03C6"},
                              {"℃", "°C"}});
}

Rational token_number(const Token& token) {
  refuse_long_token(token);
  const std::string text = to_lower(respelt(token.text, {{"_", ""}, {"\u2212", "-"}, {"\u2013", "-"}}));
  try {
    return text.starts_with("0x") ? digits_value(text.substr(2), 16) : decimal_value(text);
  } catch (const std::overflow_error&) {
    throw DesignError("too-large", token.span, "this number is too large or too fine to hold exactly",
                      "a number is a fraction whose two parts have up to 38 digits each");
  }
}

}  // namespace phic::syntax
