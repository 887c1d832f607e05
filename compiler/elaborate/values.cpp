#include "compiler/elaborate/values.hpp"

#include "compiler/elaborate/scope.hpp"

namespace phic::elaborate {
namespace {

Value evaluate_clock(Scope& scope, const Expression& written) {
  const Rational frequency = scope.exact(written, dimension::frequency, "the clock");
  if (frequency <= 0) throw DesignError("bad-value", written.span, "the clock must be faster than 0 Hz");
  scope.context.design.tick = 1 / frequency;
  scope.context.design.clock_span = written.span;
  return {frequency, dimension::frequency};
}

Value evaluate_unit(Scope& scope, const Symbol& symbol) {
  Value value = scope.value(*symbol.definition);
  require_exact(value, "a unit", symbol.definition->span);
  if (value.is_truth || value.number <= 0) {
    throw DesignError("bad-value", symbol.definition->span, "a unit must be greater than zero");
  }
  if (value.dimension == dimension::time)
    scope.context.design.units.push_back({symbol.name.text, value.number});
  return value;
}

Value evaluate_input(Scope& scope, const Symbol& symbol) {
  const syntax::Input& written = *symbol.input;
  const std::int64_t least = scope.whole(written.least, "an input's least value", 0, limits::input_value);
  const std::int64_t most =
      scope.whole(written.most, "an input's greatest value", least, limits::input_value);
  const std::int64_t initial = scope.whole(written.initial, "an input's default", least, most);
  scope.context.design.inputs[symbol.index] = {symbol.name.text, least, most, initial, symbol.name.span};
  return {.inputs = {{static_cast<std::uint32_t>(symbol.index), 1}}};
}

Value evaluate_symbol(Context& context, const Symbol& symbol) {
  Scope scope(context);
  if (symbol.kind == Symbol::Kind::clock) return evaluate_clock(scope, *symbol.definition);
  if (symbol.kind == Symbol::Kind::unit) return evaluate_unit(scope, symbol);
  if (symbol.kind == Symbol::Kind::input) return evaluate_input(scope, symbol);
  Value value = scope.value(*symbol.definition);
  if (symbol.kind == Symbol::Kind::rail) {
    require_type(value, {.dimension = dimension::voltage}, *symbol.definition);
    require_no_input(value, "a rail", symbol.definition->span);
  }
  if (!symbol.replacement) return value;
  Value replacement = scope.value(*symbol.replacement);
  require_type(replacement, value, *symbol.replacement);
  return replacement;
}

void assign_value(Context& context, Symbol& symbol) {
  if (symbol.failed) throw Reported{};
  try {
    symbol.value = evaluate_symbol(context, symbol);
  } catch (const DesignError& error) {
    const bool can_wait = symbol.kind != Symbol::Kind::rail && symbol.kind != Symbol::Kind::input;
    if (error.diagnostic.rule != rules::incomplete || context.clock != nullptr || !can_wait) throw;
    symbol.needs_clock = error.diagnostic;
  }
}

}  // namespace

void evaluate_symbols(Context& context, const std::vector<Symbol*>& order) {
  for (Symbol* symbol : order) {
    if (!symbol->is_value() && symbol != context.clock) continue;
    symbol->failed = !context.reporter.attempt(symbol->name.span, [&] { assign_value(context, *symbol); });
    const bool is_hardware =
        symbol == context.clock || symbol->kind == Symbol::Kind::rail || symbol->kind == Symbol::Kind::input;
    if (symbol->failed && is_hardware) context.is_whole = false;
  }
}

}  // namespace phic::elaborate
