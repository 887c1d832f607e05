#include "compiler/elaborate/assertions.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "compiler/elaborate/condition_proof.hpp"
#include "compiler/elaborate/run_time.hpp"
#include "compiler/elaborate/scope.hpp"
#include "compiler/inputs/describe.hpp"
#include "compiler/inputs/test_points.hpp"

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

// Looks for values of the inputs that break one assertion. A box of values that can be neither proved nor
// shown to fail is cut in two, down to single points if need be.
class AssertionCheck {
 public:
  AssertionCheck(Context& context, const syntax::Assertion& assertion, std::int64_t steps)
      : context_(context), assertion_(assertion), budget_(steps), analysis_(context.design, budget_) {}

  void run() {
    if (!check_at(analysis_.sets.defaults())) return;
    try {
      // Both ends come first, so that they are tried even if the budget runs out.
      check_at(inputs::all_at_least(context_.design).inputs);
      check_at(inputs::all_at_most(context_.design).inputs);
      check_box(analysis_.sets.box());
    } catch (const OverBudget&) {
      context_.reporter.report(not_checked_for_every_value("this assertion", assertion_.condition.span));
    }
  }

 private:
  // Throws if it fails. False if the inputs played no part.
  bool check_at(const inputs::Point& point) {
    if (!checked_.insert(point).second) return true;
    const Design& design = context_.design;
    const Binding binding = analysis_.variables.binding(point);
    Scope scope(context_);
    scope.binding = &binding;
    const std::optional<std::string> failure = assertion_failure(scope, assertion_.condition);
    if (!failure) return scope.used_binding;
    std::string message = "assertion failed";
    if (scope.used_binding && !design.inputs.empty())
      message += " when " + inputs::describe_inputs(design, binding);
    if (!assertion_.reason.text.empty()) message += ": " + assertion_.reason.text;
    throw DesignError(
        {.rule = "assert", .message = message, .span = assertion_.condition.span, .label = *failure});
  }

  void check_box(inputs::InputBox box) {
    // Evaluating spends the steps that the design may expand to, and the rest of it needs some too.
    if (context_.reporter.steps_left() < steps_at_start_ / 2) throw OverBudget();
    budget_.spend(limits::steps_per_assertion_box);
    const ProofAttempt attempt = try_to_prove(context_, assertion_.condition, analysis_, box);
    if (attempt.holds) return;
    for (const inputs::Point& point : attempt.suspects) check_at(point);
    check_at(analysis_.sets.simplest(analysis_.sets.of(box)));

    const auto width = [&](inputs::Variable input) { return box[input].most - box[input].least; };
    const auto widest = std::ranges::max_element(attempt.inputs, {}, width);
    if (widest == attempt.inputs.end() || width(*widest) == 0) return;
    const inputs::InputRange whole = box[*widest];
    const std::int64_t middle = whole.least + width(*widest) / 2;
    for (const inputs::InputRange half :
         {inputs::InputRange{whole.least, middle}, {middle + 1, whole.most}}) {
      box[*widest] = half;
      check_box(box);
    }
  }

  Context& context_;
  const syntax::Assertion& assertion_;
  std::size_t steps_at_start_ = context_.reporter.steps_left();
  Budget budget_;
  inputs::Analysis analysis_;
  std::set<inputs::Point> checked_;
};

}  // namespace

void check_assertions(Context& context) {
  const std::vector<const syntax::Assertion*> assertions = context.all<syntax::Assertion>();
  for (const syntax::Assertion* assertion : assertions) {
    const std::int64_t steps =
        std::max(limits::elaboration_input_steps / std::ssize(assertions), limits::steps_per_assertion);
    context.reporter.attempt(assertion->condition.span,
                             [&] { AssertionCheck(context, *assertion, steps).run(); });
  }
}

}  // namespace phic::elaborate
