#include "dsl/syntax/recovery.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "dsl/limits.hpp"
#include "dsl/syntax/advice.hpp"
#include "dsl/syntax/parse.hpp"

namespace phic::syntax {
namespace {

bool is_declaration_keyword(const Token& token) {
  return std::ranges::any_of(declaration_keywords(), [&](const std::string& word) { return token.is(word); });
}

// Keywords are free to be names, so the next token decides.
bool starts_declaration(const Token* at) {
  if (!is_declaration_keyword(*at)) return false;
  return at[1].kind != Token::Kind::symbol || at[1].is("{");
}

bool is_decimal_comma(const Token* at) {
  return at->is(",") && at[-1].kind == Token::Kind::number && at[1].kind == Token::Kind::number &&
         at[-1].span.end == at->span.begin && at->span.end == at[1].span.begin;
}

std::string token_in_words(const Token& token) {
  if (token.kind == Token::Kind::end) return "the end of the text";
  if (token.kind == Token::Kind::quoted) return "text in quotes";
  if (token.text.size() > limits::quoted_token_bytes)
    return token.kind == Token::Kind::word ? "a name" : "a number";
  return fmt::format("`{}`", token.text);
}

}  // namespace

const std::vector<std::string>& declaration_keywords() {
  static const std::vector<std::string> words{"sensor", "clock",    "include", "unit",    "const",  "param",
                                              "input",  "trigger",  "rail",    "signal",  "drive",  "driver",
                                              "wiring", "probes",   "assert",  "require", "sample", "waive",
                                              "chart",  "sequence", "mode",    "startup"};
  return words;
}

Recovery::Recovery(const std::vector<Token>& tokens, Diagnostics& errors)
    : first_(tokens.data()), errors_(errors) {
  for (const Token& token : tokens) unclosed_braces_ += (token.is("{") ? 1 : 0) - (token.is("}") ? 1 : 0);
}

void Recovery::expected(const Token* at, const std::string& wanted) {
  if (at == last_fault_) return;
  last_fault_ = at;
  report(explain(at, wanted));
  if (at->kind == Token::Kind::unclosed_comment) throw GiveUp{};
}

void Recovery::report(Diagnostic error) {
  const bool is_last = error.rule == rules::too_large || errors_.size() + 1 >= limits::errors;
  errors_.push_back(std::move(error));
  if (is_last) throw GiveUp{};
}

std::optional<Diagnostic> Recovery::common_mistake(const Token* at) const {
  if (at > first_ && is_decimal_comma(at)) {
    return syntax_error({at->span.file, at[-1].span.begin, at[1].span.end}, "a number cannot hold a comma",
                        "write a decimal point, as in 7.5, and group digits as in 1_000");
  }
  if (at->is(".") &&
      (at[1].kind == Token::Kind::number || (at > first_ && at[-1].kind == Token::Kind::number))) {
    return syntax_error(at->span, "a decimal point needs a digit on each side", "write 0.5 or 5.0");
  }
  if (depth_ > 0 && at > first_ && starts_declaration(at) &&
      (at[-1].is(";") || at[-1].is("{") || at[-1].is("}"))) {
    return syntax_error(at->span, fmt::format("`{}` cannot be inside braces", at->text),
                        "move it to the top level");
  }
  return std::nullopt;
}

Diagnostic Recovery::explain(const Token* at, const std::string& wanted) const {
  const Token* before = at == first_ ? at : at - 1;
  for (const auto& error : {lexical_error(*at), common_mistake(at), common_mistake(before)}) {
    if (error) return *error;
  }
  // What is missing at the end of a line is shown there, and not on some later line.
  const bool is_closer = wanted == "`;`" || wanted == "`)`" || wanted == "`{`";
  if (at != first_ && (at->kind == Token::Kind::end || (is_closer && at->starts_line))) {
    return syntax_error(before->span, fmt::format("expected {} after {}", wanted, token_in_words(*before)));
  }
  const std::string help = syntax_help(*before, *at, wanted);
  return syntax_error(at->span, fmt::format("expected {}, but found {}", wanted, token_in_words(*at)), help);
}

bool Recovery::ends_block(const Token* at) const {
  return at->is("}") || at->kind == Token::Kind::end || (unclosed_braces_ > 0 && starts_declaration(at));
}

void Recovery::missing_brace(const Token* at, const Token* opening) {
  --unclosed_braces_;
  // An unclosed quote or comment may hold it.
  if (at == last_fault_ || (last_fault_ > opening && last_fault_->kind == Token::Kind::unclosed_quote))
    return;
  last_fault_ = at;
  Diagnostic error = syntax_error(at[-1].span, "expected `}` after " + token_in_words(at[-1]));
  error.related.push_back({opening->span, "to close this"});
  report(std::move(error));
}

const Token* Recovery::next_item(const Token* start) const {
  std::ptrdiff_t depth = 0;
  for (const Token* at = start;; ++at) {
    if (at->kind == Token::Kind::end || (at != start && depth == 0 && ends_block(at))) return at;
    depth += (at->is("{") ? 1 : 0) - (at->is("}") ? 1 : 0);
    if (depth == 0 && (at->is(";") || (at->is("}") && !at[1].is("else")))) return at + 1;
  }
}

const Token* Recovery::next_declaration(const Token* start) {
  const Token* at = start + 1;
  while (at->kind != Token::Kind::end &&
         !(starts_declaration(at) && (at->starts_line || at[-1].is(";") || at[-1].is("}")))) {
    ++at;
  }
  return at;
}

void Recovery::enter(const Token* at) {
  if (++depth_ <= limits::nesting) return;
  report({.rule = "too-large",
          .message = fmt::format("this is nested more than {} deep", limits::nesting),
          .span = at->span,
          .help = "give some of the inner parts a name"});
}

}  // namespace phic::syntax
