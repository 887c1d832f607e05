#include "sensors/yaml_text.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "sensors/limits.hpp"
#include "sensors/yaml_tree.hpp"

namespace phic {
namespace {

constexpr std::size_t yaml_tab_width = 8;

struct PastedForm {
  std::string_view pasted;
  std::string_view plain;
};

constexpr std::array<PastedForm, 21> pasted_forms{{
    {"\u00A0", " "},  {"\u2007", " "},  {"\u2009", " "}, {"\u202F", " "}, {"\u3000", " "},  // spaces
    {"\u200B", ""},   {"\uFEFF", ""},   {"\u00AD", ""},                                     // invisible
    {"\u2010", "-"},  {"\u2011", "-"},  {"\u2013", "-"}, {"\u2014", "-"}, {"\u2212", "-"},  // dashes
    {"\u201C", "\""}, {"\u201D", "\""}, {"\u2018", "'"}, {"\u2019", "'"},                   // quotes
    {"\u03D5", "φ"},  {"\u03BC", "µ"},  {"\u2126", "Ω"}, {"±", "+-"},                       // symbols
}};

bool is_quote(char c) { return c == '"' || c == '\''; }

bool is_control_character(char c) { return (c >= 0 && c < ' ' && c != '\n' && c != '\t') || c == '\x7F'; }

// Curly quotes on a line that has straight ones are part of the quoted text.
const PastedForm* find_pasted_form(std::string_view rest, bool has_double_quote, bool has_single_quote) {
  const bool is_ascii = (rest.front() & 0x80) == 0;
  if (is_ascii) return nullptr;
  for (const PastedForm& form : pasted_forms) {
    if (!rest.starts_with(form.pasted)) continue;
    const bool keep = (form.plain == "\"" && has_double_quote) || (form.plain == "'" && has_single_quote);
    return keep ? nullptr : &form;
  }
  return nullptr;
}

}  // namespace

YamlText::YamlText(const Sources& sources, FileId file) : file_(file) {
  const std::string_view original = sources.file(file).text;
  if (original.size() > limits::yaml_file_bytes) {
    refuse({file, 0, 0}, fmt::format("the file has {} bytes, but a part's file may have at most {}",
                                     original.size(), limits::yaml_file_bytes));
  }
  for (std::size_t begin = 0; begin < original.size();) {
    const std::size_t end = std::min(original.find('\n', begin), original.size() - 1) + 1;
    add_line(original.substr(begin, end - begin), begin);
    begin = end;
  }
  origins_.push_back(static_cast<std::uint32_t>(original.size()));

  // yaml-cpp takes some of these for the end of the file.
  const auto control = std::ranges::find_if(text_, is_control_character);
  if (control != text_.end()) {
    const auto at = static_cast<std::size_t>(control - text_.begin());
    refuse(span(at, at + 1), fmt::format("the file holds the control character {}", int{*control}));
  }
}

void YamlText::add_line(std::string_view line, std::size_t offset) {
  const std::size_t start = text_.size();
  const std::size_t indent = line.find_first_not_of(" \t");
  const std::string_view before_comment = line.substr(0, line.find(" #"));
  const bool has_double_quote = before_comment.find('"') != std::string_view::npos;
  const bool has_single_quote = before_comment.find('\'') != std::string_view::npos;
  for (std::size_t i = 0; i < line.size();) {
    if (line[i] == '\t') {
      is_indented_with_tabs_ = is_indented_with_tabs_ || i < indent;
      const std::size_t width = i < indent ? yaml_tab_width - (text_.size() - start) % yaml_tab_width : 1;
      add(std::string(width, ' '), offset + i++);
    } else if (const PastedForm* form =
                   find_pasted_form(line.substr(i), has_double_quote, has_single_quote)) {
      add(form->plain, offset + i);
      i += form->pasted.size();
    } else {
      add(line.substr(i, 1), offset + i);
      ++i;
    }
  }
}

void YamlText::add(std::string_view plain, std::size_t offset) {
  text_ += plain;
  origins_.resize(text_.size(), static_cast<std::uint32_t>(offset));
}

Span YamlText::span(std::size_t begin, std::size_t end) const {
  return {file_, origins_[std::min(begin, text_.size())], origins_[std::min(end, text_.size())]};
}

Span YamlText::rest_of_line(std::size_t begin) const { return span(begin, text_.find('\n', begin)); }

std::optional<std::size_t> YamlText::end_of_quoted(std::size_t opening) const {
  const char quote = text_[opening];
  for (std::size_t i = opening + 1; i < text_.size() && text_[i] != '\n'; ++i) {
    const bool escape = quote == '"' ? text_[i] == '\\' : text_.compare(i, 2, "''") == 0;
    if (escape && text_[i + 1] != '\n') {
      ++i;
    } else if (text_[i] == quote) {
      return i + 1;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> YamlText::find_unclosed_quote(std::size_t limit) const {
  char previous = '\n';  // spaces aside
  for (std::size_t i = 0; i < std::min(limit, text_.size());) {
    const char c = text_[i];
    if (c == '#' && (previous == '\n' || text_[i - 1] == ' ')) {
      i = text_.find('\n', i);
    } else if (is_quote(c) && std::string_view("\n:-[{,").find(previous) != std::string_view::npos) {
      const std::optional<std::size_t> end = end_of_quoted(i);
      if (!end) return i;
      i = *end;
    } else {
      ++i;
    }
    if (c != ' ') previous = c;
  }
  return std::nullopt;
}

}  // namespace phic
