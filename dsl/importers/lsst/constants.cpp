#include "dsl/importers/lsst/constants.hpp"

#include "dsl/limits.hpp"

namespace phic::lsst {

Value Constants::named(const Expression& name) {
  return evaluate_constant(look_up(file_.constants, name, "constant"), 0);
}

Value Constants::evaluate_constant(const Constant& constant, int depth) {
  if (const auto found = known_.find(constant.name); found != known_.end()) return found->second;
  if (depth > limits::lsst_constant_depth) {
    throw DesignError(import_rule, constant.span, fmt::format("{} depends on itself", constant.name));
  }
  return known_[constant.name] = evaluate(constant.value, [&](const Expression& name) {
           return evaluate_constant(look_up(file_.constants, name, "constant"), depth + 1);
         });
}

Value Constants::value(const Expression& expression) {
  return evaluate(expression, [this](const Expression& name) { return named(name); });
}

Rational Constants::tick() {
  const Constant* period = find_named(file_.constants, tick_constant);
  if (period == nullptr) return Rational::fraction(1, 100'000'000);
  const Value given = value(period->value);
  if (given.is_time && given.amount > 0) return given.amount;
  throw DesignError(import_rule, period->value.span, "the clock period must be a duration, such as 10 ns");
}

}  // namespace phic::lsst
