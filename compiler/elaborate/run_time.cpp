#include "compiler/elaborate/run_time.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "compiler/inputs/analysis.hpp"
#include "compiler/inputs/describe.hpp"
#include "compiler/waveform/query.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

// Answers a question about a node's length over all values of the inputs. Each `repeat until` plays once.
template <typename Question>
auto ask_of_length(Context& context, const Node* node, const Question& question) {
  inputs::Analysis analysis(context.design, context.input_budget);
  return question(analysis, analysis.variables.length(node));
}

// For the questions whose answers the tables depend on, so that there is no going on without them.
template <typename Question>
auto require_of_length(Context& context, const Node* node, Span place, const Question& question) {
  try {
    return ask_of_length(context, node, question);
  } catch (const OverBudget&) {
    throw DesignError("too-large", place, "the length of this depends on the inputs in too many ways",
                      "nest fewer run-time loops, or turn an input into a `param`");
  }
}

auto differs_from(Ticks wanted) {
  return [wanted](inputs::Analysis& analysis, const inputs::Polynomial& length) -> std::optional<Binding> {
    const inputs::InputSet where = analysis.difference(length, wanted, analysis.sets.all());
    return where == nullptr ? std::nullopt : std::optional(analysis.simplest_binding(where));
  };
}

}  // namespace

Count evaluate_count(Scope& scope, const Expression& written) {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  Value value = scope.value(written, dimension::number);
  const Value::Weights inputs = std::exchange(value.inputs, {});
  require_exact(value, "a count", written.span);
  if (inputs.empty()) return {.times = require_whole(value.number, "a count", 0, most, written.span)};
  const auto& [source, weight] = *inputs.begin();
  if (inputs.size() > 1 || weight.abs() != 1) {
    throw DesignError("run-time", written.span,
                      "a run-time count must be `INPUT`, `INPUT + k` or `k - INPUT`",
                      "for a sum, write one repeat after another; for a multiple, one inside another");
  }
  const Input& input = scope.context.design.inputs[source];
  const auto times_at = [&, sign = weight](std::int64_t setting) {
    return require_whole(value.number + sign * setting,
                         fmt::format("with {} = {}, the count", input.name, setting), 0,
                         most - limits::input_value, written.span);
  };
  times_at(input.least);
  times_at(input.most);
  const int sign = weight < 0 ? -1 : 1;
  const std::int64_t times = times_at(input.initial);
  return {Count::Kind::input, times, source, times - sign * input.initial, sign, written.span};
}

const Count* find_count(Context& context, const Node* node, Count::Kind kind) {
  const Count* found = nullptr;
  for_each_node(node, [&](const Node* each) {
    if (!each->run_time || found != nullptr) return false;
    context.reporter.spend(1, each->count.origin);
    if (each->count.kind == kind) found = &each->count;
    return true;
  });
  return found;
}

std::string describe_source(const Design& design, const Count& count) {
  if (count.kind == Count::Kind::input)
    return fmt::format("the input `{}`", design.inputs[count.source].name);
  return fmt::format("the trigger `{}`", design.triggers[count.source].name);
}

Ticks length_with(Context& context, const Node* node, const Binding& binding, Span place) {
  if (!node->run_time) return node->ticks;
  Graph scratch;
  const Ticks ticks = bind_counts(scratch, node, binding)->ticks;
  context.reporter.spend(scratch.size(), place);
  return ticks;
}

Ticks fixed_length(Context& context, const Node* node, const Expression& played) {
  const Design& design = context.design;
  const auto refuse = [&](const std::string& cause) {
    throw DesignError("run-time", played.span, fmt::format("the length of `{}` {}", played.text, cause),
                      "such a duration can be used only in an `assert`, which tries the inputs' whole range");
  };
  if (const Count* wait = find_count(context, node, Count::Kind::trigger)) {
    refuse("depends on " + describe_source(design, *wait));
  }
  if (!node->run_time) return node->ticks;
  if (const auto binding = require_of_length(context, node, played.span, differs_from(node->ticks)))
    refuse("depends on a run-time input: it is different when " + inputs::describe_inputs(design, *binding));
  return node->ticks;
}

std::optional<Binding> when_length_is_not(Context& context, const Node* node, Ticks wanted, Span place) {
  if (node->ticks != wanted) return context.design.default_binding();
  if (!node->run_time) return std::nullopt;
  try {
    return ask_of_length(context, node, differs_from(wanted));
  } catch (const OverBudget&) {
    context.reporter.report(not_checked_for_every_value("this length", place));
    return std::nullopt;
  }
}

std::optional<std::string> when_empty(Context& context, const Node* node, Span place) {
  if (!node->run_time) return node->ticks == 0 ? std::optional("") : std::nullopt;
  return require_of_length(
      context, node, place,
      [&](inputs::Analysis& analysis, const inputs::Polynomial& length) -> std::optional<std::string> {
        const inputs::Extreme shortest = analysis.least(length, analysis.sets.all());
        if (shortest.value > 0) return std::nullopt;
        if (length.is_constant()) return "";
        return " when " + inputs::describe_inputs(context.design, analysis.simplest_binding(shortest.at),
                                                  length.variables());
      });
}

void require_countable(Context& context, const Node* node, Span place) {
  if (!node->run_time) return;
  require_of_length(context, node, place, [&](inputs::Analysis& analysis, const inputs::Polynomial& length) {
    countable_ticks(analysis.most(length, analysis.sets.all()).value, place);
  });
}

Diagnostic not_checked_for_every_value(std::string_view what, Span place) {
  return {.rule = "unverified",
          .severity = Severity::warning,
          .message =
              fmt::format("{} was not checked for every value of the inputs: there are too many cases", what),
          .span = place,
          .help = "narrow the ranges of the inputs, or turn one into a `param`"};
}

}  // namespace phic::elaborate
