#pragma once

#include "compiler/elaborate/context.hpp"
#include "dsl/evaluate.hpp"

namespace phic::elaborate {

// Where an expression is evaluated: in a call, or with none, at the top level.
class Scope : public Environment {
 public:
  explicit Scope(Context& shared, Call played = {}) : context(shared), call(std::move(played)) {}

  // Each throws a DesignError if the value is not of that sort. `what` names its place: "a count".
  Value value(const Expression& expression) { return evaluate(expression, *this); }
  Value value(const Expression& expression, Dimension dimension);
  Rational exact(const Expression& expression, Dimension dimension, std::string_view what);
  bool truth(const Expression& expression);
  std::int64_t whole(const Expression& expression, std::string_view what, std::int64_t least,
                     std::int64_t most);
  Ticks ticks(const Expression& expression);
  Stated stated(const Expression& expression, Dimension dimension);

  // What a word stands for, when it is not a parameter: a built-in unit if null.
  const Symbol* value_symbol(const Expression& name) const;
  const Symbol* unit_symbol(const Expression& name) const;

  Value name(const Expression& name) override;
  Value unit(const Expression& name) override;
  Value duration(const Expression& played) override;
  Rational tick(Span needed_at) override;
  UnknownId unknown(Span tolerance) override;
  void spend(std::size_t steps, Span at) override { context.reporter.spend(steps, at); }

  Context& context;
  const Call call;
  const Binding* binding = nullptr;  // if set, inputs have these values
  bool used_binding = false;

 private:
  Value value_of(const Symbol* symbol, const Expression& name);
};

// Throws a `too-large` DesignError if the number does not fit.
Ticks countable_ticks(const Rational& whole, Span span);

// "3120 ticks (31.7778 us)".
std::string describe_ticks(const Design& design, Ticks ticks);

// A count of whole ticks in the largest of the design's units that it is a multiple of: "780 px".
std::string ticks_as_source(const Design& design, const Rational& ticks);

}  // namespace phic::elaborate
