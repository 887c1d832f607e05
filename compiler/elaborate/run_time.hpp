#pragma once

#include "compiler/elaborate/scope.hpp"

// What can be known, when compiling, about counts that the hardware decides.
namespace phic::elaborate {

// The count of a `repeat`: fixed, or one that follows an input.
Count evaluate_count(Scope& scope, const Expression& written);

// Some count of that kind in the node, or null.
const Count* find_count(Context& context, const Node* node, Count::Kind kind);
// "the input `drains`", "the trigger `START`".
std::string describe_source(const Design& design, const Count& count);

Ticks length_with(Context& context, const Node* node, const Binding& binding, Span place);
// Throws a `run-time` DesignError if an input or a trigger can change it.
Ticks fixed_length(Context& context, const Node* node, const Expression& played);

// Values of the inputs at which the node has another length, if there are any.
std::optional<Binding> when_length_is_not(Context& context, const Node* node, Ticks wanted, Span place);
// Throws a `too-large` DesignError if some values of the inputs make it too long to count.
void require_countable(Context& context, const Node* node, Span place);
// The warning for a check that ran out of its budget.
Diagnostic not_checked_for_every_value(std::string_view what, Span place);
// If the node can last no time at all: "" or " when n = 0", as the end of a sentence.
std::optional<std::string> when_empty(Context& context, const Node* node, Span place);

}  // namespace phic::elaborate
