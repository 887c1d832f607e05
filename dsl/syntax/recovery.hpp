#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/diagnostic.hpp"
#include "dsl/syntax/token.hpp"

namespace phic::syntax {

// Thrown when there is no use in reading on. The reason has been reported.
struct GiveUp {};

// Words the grammar's failures, and finds where parsing can go on after one.
class Recovery {
 public:
  Recovery(const std::vector<Token>& tokens, Diagnostics& errors);

  // `wanted` was expected at `at`.
  void expected(const Token* at, const std::string& wanted);
  void report(Diagnostic error);

  // Whether the items between two braces stop here, at their `}` or where it is plainly missing.
  bool ends_block(const Token* at) const;
  void missing_brace(const Token* at, const Token* opening);

  // Where to go on when the item that began at `start` is faulty.
  const Token* next_item(const Token* start) const;
  static const Token* next_declaration(const Token* start);

  // Around each recursive rule, so that the stack stays small.
  void enter(const Token* at);
  void leave() { --depth_; }

 private:
  Diagnostic explain(const Token* at, const std::string& wanted) const;
  std::optional<Diagnostic> common_mistake(const Token* at) const;

  const Token* first_;
  Diagnostics& errors_;
  const Token* last_fault_ = nullptr;
  std::ptrdiff_t unclosed_braces_ = 0;
  int depth_ = 0;
};

}  // namespace phic::syntax
