#include "compiler/elaborate/assertions.hpp"

#include <fmt/core.h>

#include "compiler/design/sweep.hpp"
#include "compiler/elaborate/scope.hpp"
#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/symbols.hpp"

namespace phic::elaborate {
namespace {

// The two sides of a failed comparison.
std::string compared_values(Scope& scope, const Expression& condition) {
  if (condition.kind != Expression::Kind::binary) return {};
  if (condition.text == "and") {
    return compared_values(scope, condition.operands[scope.truth(condition.operands[0]) ? 1 : 0]);
  }
  if (condition.text == "or") return {};
  const Design& design = scope.context.design;
  const auto side = [&](const Expression& expression) {
    const Value value = scope.value(expression);
    const bool is_time = value.dimension == dimension::time && value.is_exact() && design.tick != 0;
    const auto ticks = is_time ? (value.number / design.tick).to_int64() : std::nullopt;
    return ticks ? describe_ticks(design, *ticks) : describe_value(value);
  };
  return fmt::format("the left is {}, and the right is {}", side(condition.operands[0]),
                     side(condition.operands[1]));
}

// Why it fails, if it does.
std::optional<std::string> assertion_failure(Scope& scope, const Expression& condition) {
  try {
    if (scope.truth(condition)) return std::nullopt;
    return compared_values(scope, condition);
  } catch (const Undecided& undecided) {
    return undecided.what();
  }
}

void check_assertion(Context& context, const syntax::Assertion& assertion,
                     const std::vector<Binding>& sweep) {
  const Design& design = context.design;
  for (const Binding& binding : sweep) {
    Scope scope(context);
    scope.binding = &binding;
    if (const auto failure = assertion_failure(scope, assertion.condition)) {
      std::string message = "assertion failed";
      if (scope.used_binding && !design.inputs.empty())
        message += " when " + describe_inputs(design, binding);
      if (!assertion.reason.text.empty()) message += ": " + assertion.reason.text;
      throw DesignError(
          {.rule = "assert", .message = message, .span = assertion.condition.span, .label = *failure});
    }
    if (!scope.used_binding) return;
  }
}

}  // namespace

void check_assertions(Context& context) {
  const std::vector<Binding> sweep = input_sweep(context.design);
  for (const syntax::Assertion* assertion : context.all<syntax::Assertion>()) {
    context.reporter.attempt(assertion->condition.span, [&] { check_assertion(context, *assertion, sweep); });
  }
}

}  // namespace phic::elaborate
