#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dsl/importers/lsst/expression.hpp"

// A sequencer file as it is written.
namespace phic::lsst {

enum class Section { includes, constants, clocks, pointers, functions, subroutines, mains, triggers };

inline constexpr unsigned output_bits = 32;

struct Definition {
  std::string name;
  Span span;
  Comments comments;
};

struct Constant : Definition {
  Expression value;
};

struct Clock : Definition {
  unsigned bit = 0;
};

struct Pointer : Definition {
  enum class Kind { call_count, jump_count, function, subroutine, main };
  static constexpr std::array keywords{"REP_FUNC", "REP_SUBR", "PTR_FUNC", "PTR_SUBR", "MAIN"};

  Kind kind = Kind::call_count;
  Expression value;

  bool is_count() const { return kind == Kind::call_count || kind == Kind::jump_count; }
  const char* keyword() const { return keywords.at(static_cast<std::size_t>(kind)); }
};

struct Slice {
  Expression duration;
  std::vector<bool> values;
  Span span;
  Comments comments;
};

struct Function : Definition {
  struct Held {
    Token clock;
    bool value = false;
  };

  std::vector<Token> clocks;
  Comments table_comments;
  std::vector<Slice> slices;
  std::vector<Held> held;
  Comments held_comments;
};

// What follows CALL or JSR, or stands in repeat().
struct Operand {
  bool through_pointer = false;
  Expression expression;
};

struct Instruction {
  enum class Kind { call, jump, set, if_then, while_do };

  Kind kind = Kind::call;
  std::string code;
  Span span;
  Comments comments;

  Operand target;                 // for SET, the variable
  std::optional<Operand> count;   // of CALL and JSR
  Expression value;               // of SET, IF and WHILE
  std::vector<Instruction> body;  // of IF and WHILE
  Comments closing;
};

struct Routine : Definition {
  std::vector<Instruction> body;
  Comments closing;
};

struct File {
  Comments opening;
  std::map<Section, Comments> headings;
  std::vector<Definition> includes;  // named by their paths
  std::vector<Constant> constants;
  std::vector<Clock> clocks;
  std::vector<Pointer> pointers;
  std::vector<Function> functions;
  std::vector<Routine> subroutines;
  std::vector<Routine> mains;
  Comments closing;
};

// Null if there is none.
template <typename Item>
const Item* find_named(const std::vector<Item>& items, std::string_view name) {
  const auto found = std::ranges::find(items, name, &Definition::name);
  return found == items.end() ? nullptr : &*found;
}

// One file, without what it includes. A faulty line is reported and left out.
File parse_file(const Sources& sources, FileId file, Diagnostics& diagnostics);

}  // namespace phic::lsst
