#include "compiler/elaborate/modes.hpp"

#include <fmt/core.h>

#include "compiler/elaborate/play.hpp"
#include "compiler/elaborate/run_time.hpp"

namespace phic::elaborate {
namespace {

const Node* play_symbol(Context& context, const Symbol& symbol) {
  if (symbol.failed) throw Reported{};
  return play_block(context, {symbol.block});
}

void play_mode(Context& context, const Symbol& symbol) {
  const auto& [name, span] = symbol.name;
  const Node* cycle = play_symbol(context, symbol);
  // Against a capture, a mode may only say what it delivers.
  if (const auto when = context.options.board_only ? std::nullopt : when_empty(context, cycle, span)) {
    throw DesignError("bad-value", span, fmt::format("the mode `{}` lasts no time{}", name, *when),
                      "a cycle needs at least one tick; to keep every pin still, write `hold 1 tick;`");
  }
  require_countable(context, cycle, span);
  const auto claim = context.claims.find(symbol.block);
  context.design.modes.push_back(
      {name, cycle, claim == context.claims.end() ? Claim{} : claim->second, span});
}

std::string argument_as_source(const Design& design, const Value& value) {
  if (!value.inputs.empty()) {
    std::string text = value.number == 0 ? "" : describe_value({value.number, value.dimension});
    for (const auto& [input, weight] : value.inputs) {
      text += weight < 0 ? " - " : text.empty() ? "" : " + ";
      text += (weight.abs() == 1 ? "" : weight.abs().to_string() + " * ") + design.inputs[input].name;
    }
    return text;
  }
  if (value.dimension == dimension::time && value.is_exact()) {
    if (const Rational ticks = value.number / design.tick; ticks.is_whole())
      return ticks_as_source(design, ticks);
  }
  return describe_value(value);
}

std::string call_as_source(const Design& design, const Call& call) {
  std::string text = call.block->name.text;
  for (const Value& argument : call.arguments) {
    text += (&argument == call.arguments.data() ? "(" : ", ") + argument_as_source(design, argument);
  }
  return call.arguments.empty() ? text : text + ")";
}

}  // namespace

void play_startup(Context& context) {
  Design& design = context.design;
  design.startup = design.graph.nothing();
  const Symbol* first = nullptr;
  for (const Symbol& symbol : context.symbols) {
    if (symbol.block == nullptr || symbol.block->kind != syntax::Block::Kind::startup) continue;
    context.essential(symbol.name.span, [&] {
      if (first != nullptr)
        throw repeated("there are two `startup` blocks", symbol.name.span, first->name.span);
      first = &symbol;
      design.startup = play_symbol(context, symbol);
      if (const Count* count = find_count(context, design.startup, Count::Kind::input)) {
        throw DesignError("run-time", count->origin,
                          fmt::format("`startup` cannot depend on {}", describe_source(design, *count)),
                          "inputs are first read when a mode starts; use a `param`");
      }
    });
  }
}

void play_modes(Context& context) {
  for (const Symbol& symbol : context.symbols) {
    if (symbol.kind == Symbol::Kind::mode)
      context.essential(symbol.name.span, [&] { play_mode(context, symbol); });
  }
}

void list_blocks(Context& context) {
  Design& design = context.design;
  for (const auto& entry : context.calls) {
    const Call& call = entry.first;
    const Node* node = entry.second;
    const bool is_part =
        call.block->kind == syntax::Block::Kind::chart || call.block->kind == syntax::Block::Kind::sequence;
    if (node == nullptr || !is_part) continue;
    const Span span = call.block->name.span;
    context.reporter.attempt(span, [&] {
      design.blocks.push_back({call_as_source(design, call), node, span});
    });
  }
}

}  // namespace phic::elaborate
