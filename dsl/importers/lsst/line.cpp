#include "dsl/importers/lsst/line.hpp"

#include <utility>

#include <fmt/core.h>

namespace phic::lsst {
namespace {

constexpr std::string_view blanks = " \t\f\v";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool continues_name(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
bool continues_code_point(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

Token first_token(std::string_view text) {
  const auto run_of = [&](bool (*continues)(char)) {
    return std::string(text.begin(), std::find_if_not(text.begin() + 1, text.end(), continues));
  };
  if (is_letter(text[0])) return {Token::Kind::name, run_of(continues_name)};
  if (is_digit(text[0])) return {Token::Kind::number, run_of(is_digit)};
  for (const char* pair : {"==", "!=", "<=", ">="}) {
    if (text.starts_with(pair)) return {Token::Kind::symbol, pair};
  }
  return {Token::Kind::symbol, run_of(continues_code_point)};
}

Span part_of(Span whole, std::size_t offset, std::size_t size) {
  const auto begin = static_cast<std::uint32_t>(whole.begin + offset);
  return {whole.file, begin, static_cast<std::uint32_t>(begin + size)};
}

}  // namespace

void Comments::absorb(const Comments& other) {
  above.insert(above.end(), other.above.begin(), other.above.end());
  if (!other.beside.empty()) above.push_back(other.beside);
}

Line::Line(std::string_view code, Span span, Comments comments)
    : code_(code), span_(span), comments_(std::move(comments)) {
  for (std::size_t at = 0; at < code.size(); at = code.find_first_not_of(blanks, at)) {
    Token& token = tokens_.emplace_back(first_token(code.substr(at)));
    token.span = part_of(span, at, token.text.size());
    at += token.text.size();
  }
}

bool Line::is_label() const {
  return tokens_.size() == 2 && tokens_[0].kind == Token::Kind::name && tokens_[1].text == ":";
}

std::optional<Token> Line::accept(std::string_view text) {
  if (done() || tokens_[next_].text != text) return std::nullopt;
  return tokens_[next_++];
}

Token Line::expect(std::string_view text) {
  if (const auto token = accept(text)) return *token;
  fail_expecting(fmt::format("`{}`", text));
}

Token Line::expect(Token::Kind kind, std::string_view what) {
  if (!next_is(kind)) fail_expecting(what);
  return tokens_[next_++];
}

void Line::expect_end() const {
  if (!done()) fail_expecting("the end of the line");
}

void Line::fail_expecting(std::string_view what) const {
  if (done()) {
    throw DesignError(import_rule, {span_.file, span_.end, span_.end},
                      fmt::format("expected {}, but the line ends", what));
  }
  const Token& found = tokens_[next_];
  throw DesignError(import_rule, found.span, fmt::format("expected {}, but found `{}`", what, found.text),
                    found.text == "." ? "the format has whole numbers only; use a smaller unit" : "");
}

Lines split_lines(const Sources& sources, FileId file) {
  Lines split;
  const std::string_view text = sources.file(file).text;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::string_view line = text.substr(begin, text.find('\n', begin) - begin);
    const std::size_t hash = std::min(line.find('#'), line.size());
    const std::string_view code = without_blanks(line.substr(0, hash));
    std::string comment(without_blanks(line.substr(hash)));
    if (code.empty()) {
      split.closing.above.push_back(std::move(comment));
    } else {
      split.closing.beside = comment == "#" ? "" : comment;
      const Span span = part_of({file}, static_cast<std::size_t>(code.data() - text.data()), code.size());
      split.lines.emplace_back(code, span, std::exchange(split.closing, {}));
    }
    begin += line.size() + 1;
  }
  return split;
}

}  // namespace phic::lsst
