#include "compiler/elaborate/symbols.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/syntax/parse.hpp"
#include "dsl/text_file.hpp"
#include "dsl/units.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

using SymbolKind = Symbol::Kind;

// A name may be a word of the language wherever the two cannot be confused.
void check_symbol_name(const Symbol& symbol) {
  const auto& [text, span] = symbol.name;
  const bool is_unit = built_in_unit(text) || text == "tick";
  const bool is_truth = text == "true" || text == "false";
  const bool takes_arguments = symbol.block != nullptr && !symbol.block->parameters.empty();
  if (is_truth || (symbol.is_value() && is_unit) || (takes_arguments && !is_unit && is_reserved_name(text))) {
    throw DesignError("duplicate-name", span,
                      fmt::format("`{}` is already {} of the language", text, is_unit ? "a unit" : "a word"),
                      "choose another name");
  }
  const bool is_exported = symbol.kind >= SymbolKind::input && symbol.kind != SymbolKind::chart &&
                           symbol.kind != SymbolKind::sequence;
  if (is_exported && count_code_points(text) != text.size()) {
    throw DesignError("bad-value", span,
                      fmt::format("`{}` becomes a name in C and HDL, which need ASCII", text),
                      "use the letters A to Z, digits and _");
  }
}

void check_parameter_names(const syntax::Block& block) {
  if (block.parameters.size() > limits::parameters) {
    throw DesignError("too-large", block.name.span,
                      fmt::format("there may be at most {} parameters", limits::parameters));
  }
  for (const Name& parameter : block.parameters) {
    const Name& first = *std::ranges::find(block.parameters, parameter.text, &Name::text);
    if (&first != &parameter) {
      throw repeated(fmt::format("there are two parameters called `{}`", first.text), parameter.span,
                     first.span);
    }
    if (parameter.text == "true" || parameter.text == "false") {
      throw DesignError("duplicate-name", parameter.span,
                        fmt::format("`{}` is a word of the language", first.text));
    }
  }
}

class Declarer {
 public:
  explicit Declarer(Context& context) : context_(context) {}

  void operator()(const syntax::Definition& definition) {
    constexpr std::array kinds{SymbolKind::clock, SymbolKind::unit, SymbolKind::constant, SymbolKind::param,
                               SymbolKind::rail};
    Symbol symbol{.kind = kinds.at(static_cast<std::size_t>(definition.kind)),
                  .name = definition.name,
                  .definition = &definition.value};
    if (symbol.kind != SymbolKind::clock) {
      declare(std::move(symbol));
    } else if (context_.clock == nullptr) {
      context_.clock = &context_.symbols.emplace_back(std::move(symbol));
    } else {
      context_.essential(
          {}, [&] { throw repeated("there are two clocks", symbol.name.span, context_.clock->name.span); });
    }
  }

  void operator()(const syntax::Input& input) {
    auto& inputs = context_.design.inputs;
    limit(inputs.size(), input.name, "inputs");
    if (declare({.kind = SymbolKind::input, .name = input.name, .input = &input, .index = inputs.size()})) {
      inputs.push_back({.name = input.name.text, .span = input.name.span});
    }
  }

  void operator()(const syntax::Triggers& declared) {
    auto& triggers = context_.design.triggers;
    for (const Name& name : declared.names) {
      limit(triggers.size(), name, "triggers");
      if (declare({.kind = SymbolKind::trigger, .name = name, .index = triggers.size()})) {
        triggers.push_back({name.text, name.span});
      }
    }
  }

  void operator()(const syntax::Pins& pins) {
    if (!pins.are_signals) return;
    for (const Name& name : pins.names) declare({.kind = SymbolKind::signal, .name = name});
  }

  void operator()(const syntax::DriverChoice& driver) {
    limit(drivers_++, driver.name, "drivers");
    declare({.kind = SymbolKind::driver, .name = driver.name});
  }

  void operator()(const syntax::Block& block) {
    using Kind = syntax::Block::Kind;
    Symbol symbol{.kind = block.kind == Kind::chart  ? SymbolKind::chart
                          : block.kind == Kind::mode ? SymbolKind::mode
                                                     : SymbolKind::sequence,
                  .name = block.name,
                  .block = &block};
    symbol.failed = !context_.essential({}, [&] { check_parameter_names(block); });
    if (block.kind == Kind::startup) {
      symbol.used = true;
      context_.symbols.push_back(std::move(symbol));  // It has no name to be called by.
    } else {
      declare(std::move(symbol));
    }
  }

  void operator()(const auto& /*nameless*/) {}

 private:
  bool declare(Symbol symbol) {
    context_.essential({}, [&] { check_symbol_name(symbol); });
    return context_.essential({}, [&] {
      const std::string name = symbol.name.text;
      if (const Symbol* first = context_.find(name)) {
        throw repeated(fmt::format("`{}` is already the name of {}", name, describe_kind(first->kind)),
                       symbol.name.span, first->name.span);
      }
      context_.by_name[name] = &context_.symbols.emplace_back(std::move(symbol));
    });
  }

  void limit(std::size_t count, const Name& next, std::string_view what) {
    if (count < limits::inputs) return;
    context_.reporter.abandon(
        {.rule = "too-large",
         .message = fmt::format("a design may have at most {} {}", limits::inputs, what),
         .span = next.span});
  }

  Context& context_;
  std::size_t drivers_ = 0;
};

// As in `f(7,5 us)`.
bool has_decimal_comma(const Expression& call) {
  const auto is_split_number = [](const Expression& a, const Expression& b) {
    return a.kind == Expression::Kind::number && b.kind <= Expression::Kind::quantity &&
           a.span.end + 1 == b.span.begin;
  };
  return std::ranges::adjacent_find(call.operands, is_split_number) != call.operands.end();
}

Symbol& defined_param(const Context& context, const std::string& name) {
  Symbol* symbol = context.find(name);
  if (symbol != nullptr && symbol->kind == SymbolKind::param) return *symbol;
  if (symbol != nullptr) {
    throw UsageError(fmt::format(
        "-D {0}: `{0}` is {1}, and -D replaces only a `param`{2}", name, describe_kind(symbol->kind),
        symbol->kind == SymbolKind::input
            ? "; an input is set at run time, or with --set where a command plays the design"
            : ""));
  }
  const std::string help = suggestion(name, names_of_kinds(context, {SymbolKind::param}));
  throw UsageError(
      fmt::format("-D {0}: the design has no param `{0}`{1}{2}", name, help.empty() ? "" : "; ", help));
}

}  // namespace

void declare_symbols(Context& context) {
  Declarer declarer(context);
  for (const syntax::Declaration& declaration : context.declarations) std::visit(declarer, declaration);
}

void apply_defines(Context& context) {
  for (const std::string& define : context.options.defines) {
    const std::string text = decode_text(define);
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0)
      throw UsageError(fmt::format("-D {}: write -D NAME=VALUE", text));
    const FileId file = context.sources.add("-D " + text.substr(0, equals), text.substr(equals + 1));
    const std::string name = text.substr(0, equals);
    context.define_files.push_back(file);
    context.essential({file}, [&] {
      Symbol& param = defined_param(context, name.substr(0, name.find_last_not_of(' ') + 1));
      param.replacement = syntax::parse_expression(context.sources.file(file).text, file);
    });
  }
}

std::string describe_kind(Symbol::Kind kind) {
  constexpr std::array words{"a unit",   "a const",  "a param", "a rail",     "an input", "a trigger",
                             "a signal", "a driver", "a chart", "a sequence", "a mode",   "the clock"};
  return words.at(static_cast<std::size_t>(kind));
}

std::vector<std::string> names_of_kinds(const Context& context, std::initializer_list<Symbol::Kind> kinds) {
  std::vector<std::string> names;
  for (const Symbol& symbol : context.symbols) {
    const bool has_name = context.find(symbol.name.text) == &symbol;
    if (has_name && std::ranges::find(kinds, symbol.kind) != kinds.end()) names.push_back(symbol.name.text);
  }
  return names;
}

Symbol& require_symbol(Context& context, const Name& name, std::initializer_list<Symbol::Kind> kinds,
                       std::string_view wanted, const std::vector<Name>& others) {
  Symbol* symbol = context.find(name.text);
  if (symbol != nullptr && std::ranges::find(kinds, symbol->kind) != kinds.end()) return *symbol;
  if (symbol != nullptr) {
    const bool has_length = symbol->block != nullptr && wanted == "value";
    throw DesignError("unknown-name", name.span,
                      fmt::format("`{}` is {}, not a {}", name.text, describe_kind(symbol->kind), wanted),
                      has_length ? fmt::format("its length is `duration({})`", name.text) : "");
  }
  if (!context.reporter.is_first("no " + name.text)) throw Reported{};
  std::vector<std::string> candidates = names_of_kinds(context, kinds);
  if (candidates.size() > limits::suggestion_candidates) candidates.clear();
  for (const Name& other : others) candidates.push_back(other.text);
  const auto meant = closest_name(name.text, candidates);
  throw DesignError("unknown-name", name.span, fmt::format("there is no {} called `{}`", wanted, name.text),
                    meant ? fmt::format("did you mean `{}`?", *meant) : "");
}

const Symbol& require_callee(Context& context, const Expression& call, bool may_be_mode) {
  if (call.kind != Expression::Kind::name && call.kind != Expression::Kind::call) {
    throw DesignError("bad-value", call.span, "expected the name of a chart, sequence or mode");
  }
  const Name name{call.text, call.span};
  const Symbol& callee =
      may_be_mode
          ? require_symbol(context, name, {SymbolKind::chart, SymbolKind::sequence, SymbolKind::mode},
                           "chart, sequence or mode")
          : require_symbol(context, name, {SymbolKind::chart, SymbolKind::sequence}, "chart or sequence");
  if (callee.failed) throw Reported{};
  if (call.operands.size() == callee.block->parameters.size()) return callee;
  throw DesignError(
      {.rule = "bad-value",
       .message =
           fmt::format("`{}` takes {}, but is given {}", call.text,
                       count_of(std::ssize(callee.block->parameters), "argument"), call.operands.size()),
       .span = call.span,
       .help = has_decimal_comma(call) ? "a comma parts arguments; a decimal point is written 7.5" : "",
       .related = {{callee.name.span, "declared here"}}});
}

}  // namespace phic::elaborate
