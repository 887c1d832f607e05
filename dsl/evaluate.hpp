#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dsl/syntax/tree.hpp"
#include "dsl/value.hpp"

namespace phic {

// What an expression needs from its surroundings. Each function throws a DesignError if it has no answer.
class Environment {
 public:
  virtual ~Environment() = default;

  virtual Value name(const syntax::Expression& name) = 0;
  virtual Value unit(const syntax::Expression& name) = 0;
  virtual Value duration(const syntax::Expression& played) = 0;
  virtual Rational tick(Span needed_at) = 0;
  virtual UnknownId unknown(Span tolerance) = 0;
  // Told of the work that each operator and operand takes, so that it can be limited.
  virtual void spend(std::size_t /*steps*/, Span /*at*/) {}
};

// Throws a DesignError at the smallest part of the expression that is at fault.
Value evaluate(const syntax::Expression& expression, Environment& environment);

// Throws unless the call names a built-in function and gives it the right number of arguments.
void check_function_call(const syntax::Expression& call);

// Throws `unit-mismatch` unless `value`, which `written` came to, has the type of `wanted`.
void require_type(const Value& value, const Value& wanted, const syntax::Expression& written);

}  // namespace phic
