#include "backends/printable.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>

#include "backends/limits.hpp"

namespace phic {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

struct DecodedCharacter {
  char32_t code = replacement_character;
  std::size_t bytes = 1;
};

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

DecodedCharacter first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (!continues_character(byte)) return {};
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const bool overlong = (bytes == 3 && code < 0x800) || (bytes == 4 && code < 0x10000);
  if (overlong || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return {};
  return {code, bytes};
}

bool is_unprintable(char32_t code) {
  const bool control = code >= 0x7F && code <= 0x9F;
  const bool breaks_or_reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  return control || breaks_or_reorders || (code >= replacement_character && code <= 0xFFFF);
}

std::string make_printable(std::string_view text, bool keep_line_ends) {
  std::string safe;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    if (code == '\t') {
      safe += ' ';
    } else if (code < 0x20 && !(keep_line_ends && code == '\n')) {
      safe += {'\xE2', '\x90', static_cast<char>(0x80 + code)};  // U+2400 and on
    } else {
      safe += is_unprintable(code) ? "�" : text.substr(0, bytes);
    }
    text.remove_prefix(bytes);
  }
  return safe;
}

// The C library knows the widths, but only in a UTF-8 locale. It is given one, whatever the user's is.
std::size_t character_width(char32_t code) {
  if (code < 0x300) return 1;
  static locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t previous = uselocale(utf8);
  const int width = wcwidth(static_cast<wchar_t>(code));
  uselocale(previous);
  return width < 0 ? 1 : static_cast<std::size_t>(width);
}

}  // namespace

std::string printable(std::string_view text) { return make_printable(text, false); }

std::string printable_lines(std::string_view text) { return make_printable(text, true); }

std::string short_printable(std::string_view text) {
  return printable(keep_first(text, limits::message_characters));
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    width += character_width(code);
    text.remove_prefix(bytes);
  }
  return width;
}

std::string keep_first(std::string_view text, std::size_t count) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!continues_character(text[at]) && count-- == 0) return std::string(text.substr(0, at)) + "...";
  }
  return std::string(text);
}

std::string keep_last(std::string_view text, std::size_t count) {
  std::size_t at = text.size();
  while (at > 0 && count > 0) {
    if (!continues_character(text[--at])) --count;
  }
  return (at > 0 ? "..." : "") + std::string(text.substr(at));
}

std::string aligned_table(const std::vector<std::vector<std::string>>& rows, std::size_t right_aligned) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], display_width(printable(row[column])));
    }
  }
  std::string table;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string cell = printable(row[column]);
      const std::string padding(widths[column] - display_width(cell), ' ');
      line += "  " + (column < right_aligned ? padding + cell : cell + padding);
    }
    table += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return table;
}

std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : printable_lines(text)) {
    if (c == '&') {
      escaped += "&amp;";
    } else if (c == '<') {
      escaped += "&lt;";
    } else if (c == '>') {
      escaped += "&gt;";
    } else if (c == '"') {
      escaped += "&quot;";
    } else {
      escaped += c;
    }
  }
  return escaped;
}

}  // namespace phic
