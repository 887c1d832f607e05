#include "compiler/elaborate/play.hpp"

#include <fmt/core.h>

#include "compiler/elaborate/run_time.hpp"
#include "compiler/elaborate/symbols.hpp"
#include "compiler/inputs/describe.hpp"

namespace phic::elaborate {
namespace {

// The graph has no node for a loop that plays once, or that only lets time pass.
const Node* play_loop(Design& design, const syntax::Statement& loop, const Node* body, const Count& count) {
  const Node* node = design.graph.repeat(body, count);
  if (node != body && node->kind == Node::Kind::repeat)
    design.repeats.push_back({node, {loop.span.file, loop.span.begin, loop.value.span.end}});
  return node;
}

const Node* play_until(Scope& scope, const syntax::Statement& loop) {
  Context& context = scope.context;
  const Node* body = play_statements(scope, loop.body);
  const Span span = loop.value.span;
  const Symbol& trigger =
      require_symbol(context, {loop.value.text, span}, {Symbol::Kind::trigger}, "trigger");
  if (const auto when = when_empty(context, body, span)) {
    throw DesignError("run-time", span,
                      fmt::format("the loop that waits for `{}` lasts no time{}", trigger.name.text, *when),
                      "put something in it that always plays, such as `hold 1 tick;`");
  }
  return play_loop(context.design, loop, body,
                   {.kind = Count::Kind::trigger, .times = 1, .source = trigger.index, .origin = span});
}

const Node* play_repeat(Scope& scope, const syntax::Statement& loop) {
  Graph& graph = scope.context.design.graph;
  Count count;
  const bool counted =
      scope.context.reporter.attempt(loop.value.span, [&] { count = evaluate_count(scope, loop.value); });
  // Like the other side of an `if`, what plays no times need not make sense with these values.
  if (counted && count.kind == Count::Kind::fixed && count.times == 0) return graph.nothing();
  const Node* body = play_statements(scope, loop.body);
  if (!counted) throw Reported{};
  return play_loop(scope.context.design, loop, body, count);
}

// A wrong length is reported, but the waveform is whole.
void check_stated_length(Scope& scope, const Node* node, const Expression& stated) {
  Context& context = scope.context;
  const Design& design = context.design;
  const Ticks wanted = scope.ticks(stated);
  if (const std::optional<Binding> binding = when_length_is_not(context, node, wanted, stated.span)) {
    const Ticks length = length_with(context, node, *binding, stated.span);
    const std::string when =
        node->run_time && !design.inputs.empty() ? " when " + inputs::describe_inputs(design, *binding) : "";
    throw DesignError(
        {.rule = "wrong-length",
         .message = fmt::format("`{}` lasts {}{}, but is declared for {}", scope.call.block->name.text,
                                describe_ticks(design, length), when, describe_ticks(design, wanted)),
         .span = stated.span,
         .label = fmt::format("it is {} too {}", ticks_as_source(design, std::abs(length - wanted)),
                              length > wanted ? "long" : "short")});
  }
}

const Node* play_body(Scope& scope) {
  const syntax::Block& block = *scope.call.block;
  if (block.kind == syntax::Block::Kind::chart) return play_chart(scope);
  const Node* node = play_statements(scope, block.body);
  if (block.length) {
    scope.context.reporter.attempt(block.length->span,
                                   [&] { check_stated_length(scope, node, *block.length); });
  }
  return node;
}

}  // namespace

const Node* play_block(Context& context, const Call& call) {
  const auto [entry, is_new] = context.calls.emplace(call, nullptr);
  const Node*& node = entry->second;
  if (is_new) {
    context.reporter.attempt(call.block->name.span, [&] {
      Scope scope(context, call);
      node = context.design.graph.labelled(call.block->name.text, play_body(scope));
    });
  }
  if (node == nullptr) throw Reported{};
  return node;
}

const Node* play_call(Scope& caller, const Expression& call, bool may_be_mode) {
  Call callee{require_callee(caller.context, call, may_be_mode).block};
  for (const Expression& argument : call.operands) callee.arguments.push_back(caller.value(argument));
  const Reporter::InCall in_call(caller.context.reporter, callee.arguments.empty() ? Span{} : call.span);
  return play_block(caller.context, callee);
}

const Node* play_statement(Scope& scope, const syntax::Statement& statement) {
  using Kind = syntax::Statement::Kind;
  Graph& graph = scope.context.design.graph;
  scope.spend(1, statement.span);
  switch (statement.kind) {
    case Kind::play:
      return play_call(scope, statement.value);
    case Kind::hold:
      return graph.step(scope.ticks(statement.value));
    case Kind::repeat:
      return play_repeat(scope, statement);
    case Kind::until:
      return play_until(scope, statement);
    case Kind::together:
      return play_together(scope, statement);
    case Kind::choice:
      return play_statements(scope, scope.truth(statement.value) ? statement.body : statement.otherwise);
    case Kind::group:
      return play_statements(scope, statement.body);
    case Kind::picture:
    case Kind::no_picture:
      state_claim(scope, statement);
      return graph.nothing();
    case Kind::fill:
      break;
  }
  throw DesignError(
      "syntax", statement.span, "`fill` must be a lane of a `together`",
      "it repeats for as long as the other lanes; to play something a number of times, use `repeat`");
}

const Node* play_statements(Scope& scope, const std::vector<syntax::Statement>& statements) {
  std::vector<const Node*> parts;
  for (const syntax::Statement& statement : statements) {
    scope.context.reporter.attempt(statement.span,
                                   [&] { parts.push_back(play_statement(scope, statement)); });
  }
  if (parts.size() != statements.size()) throw Reported{};
  return scope.context.design.graph.sequence(parts);
}

}  // namespace phic::elaborate
