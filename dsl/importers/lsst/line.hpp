#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dsl/diagnostic.hpp"

// The sequencer files of the Rubin Observatory's LSST camera.
namespace phic::lsst {

inline constexpr RuleId import_rule = "import";

inline void warn(Diagnostics& diagnostics, Span span, std::string message, std::string help = {}) {
  diagnostics.push_back({.rule = import_rule,
                         .severity = Severity::warning,
                         .message = std::move(message),
                         .span = span,
                         .help = std::move(help)});
}

struct Token {
  enum class Kind { name, number, symbol };

  Kind kind = Kind::symbol;
  std::string text;
  Span span;
};

// Each comment keeps its '#'. An empty one in `above` is a blank line.
struct Comments {
  std::vector<std::string> above;
  std::string beside;

  // Takes over the comments of a line that has no counterpart in the design.
  void absorb(const Comments& other);
};

// The tokens of one line, read from left to right. What is expected and not found throws a DesignError.
class Line {
 public:
  Line(std::string_view code, Span span, Comments comments);

  const Comments& comments() const { return comments_; }
  const std::string& code() const { return code_; }
  Span span() const { return span_; }
  // Whether it is just `Name:`.
  bool is_label() const;

  bool done() const { return next_ == tokens_.size(); }
  bool next_is(Token::Kind kind) const { return !done() && tokens_[next_].kind == kind; }
  std::optional<Token> accept(std::string_view text);
  Token expect(std::string_view text);
  Token expect(Token::Kind kind, std::string_view what);
  void expect_end() const;
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  std::string code_;
  Span span_;
  Comments comments_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
};

struct Lines {
  std::vector<Line> lines;  // those with code
  Comments closing;         // after the last of them
};

Lines split_lines(const Sources& sources, FileId file);

}  // namespace phic::lsst
