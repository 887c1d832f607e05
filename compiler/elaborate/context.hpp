#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "compiler/budget.hpp"
#include "compiler/elaborate/compilation.hpp"
#include "compiler/elaborate/reporter.hpp"
#include "compiler/limits.hpp"
#include "dsl/syntax/tree.hpp"
#include "dsl/value.hpp"

namespace phic::elaborate {

using syntax::Expression;
using syntax::Name;

// A declared name. They all share one namespace, but for the sensor's pins.
struct Symbol {
  enum class Kind {
    unit,
    constant,
    param,
    rail,
    input,
    trigger,
    signal,
    driver,
    chart,
    sequence,
    mode,
    clock
  };

  Kind kind = Kind::constant;
  Name name;
  const Expression* definition = nullptr;
  std::optional<Expression> replacement;  // from -D
  const syntax::Input* input = nullptr;
  const syntax::Block* block = nullptr;
  std::size_t index = 0;  // into Design::inputs, triggers or drivers

  bool used = false;
  bool failed = false;  // the reason has been reported
  std::optional<Value> value;
  std::optional<Diagnostic> needs_clock;  // in a board that has none; an error only if the value is used

  bool is_value() const { return kind <= Kind::input; }
};

// A chart, sequence or mode with its arguments.
struct Call {
  const syntax::Block* block = nullptr;
  std::vector<Value> arguments;

  auto operator<=>(const Call&) const = default;
};

// What the steps of elaboration share. compilation.cpp has their order.
struct Context {
  CompileOptions options;
  Sources sources;
  FileId main_file = 0;
  std::vector<FileId> define_files;  // the values of -D
  Reporter reporter;
  Budget input_budget{limits::elaboration_input_steps};
  syntax::Declarations declarations;  // with each include replaced by what it holds

  std::deque<Symbol> symbols;
  std::unordered_map<std::string, Symbol*> by_name;
  Symbol* clock = nullptr;

  Design design;
  bool is_whole = true;        // nothing that the waveform or the board needs has failed
  bool sensor_failed = false;  // so nothing can be said about pins

  std::map<Call, const Node*> calls;  // null if it failed
  std::map<const syntax::Block*, Claim> claims;
  std::map<Span, UnknownId> written_unknowns;
  UnknownId unknown_count = 0;

  template <typename Declaration>
  std::vector<const Declaration*> all() const {
    std::vector<const Declaration*> found;
    for (const auto& each : declarations) {
      if (const auto* declaration = std::get_if<Declaration>(&each)) found.push_back(declaration);
    }
    return found;
  }

  Symbol* find(const std::string& name) const {
    const auto found = by_name.find(name);
    return found == by_name.end() ? nullptr : found->second;
  }

  // Work without which there is no design.
  bool essential(Span place, const std::function<void()>& work) {
    const bool done = reporter.attempt(place, work);
    is_whole = is_whole && done;
    return done;
  }
};

}  // namespace phic::elaborate
