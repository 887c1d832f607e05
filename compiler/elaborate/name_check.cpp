#include "compiler/elaborate/name_check.hpp"

#include <fmt/core.h>

#include "compiler/elaborate/pin_names.hpp"
#include "compiler/elaborate/play.hpp"
#include "compiler/elaborate/symbols.hpp"
#include "compiler/elaborate/walk.hpp"

namespace phic::elaborate {
namespace {

void resolve_mention(const Scope& scope, const Mention& mention) {
  using As = Mention::As;
  const Expression& word = mention.word;
  if (mention.as == As::value && parameter_named(scope.call.block, mention) == nullptr)
    scope.value_symbol(word);
  if (mention.as == As::unit) scope.unit_symbol(word);
  if (mention.as == As::function) check_function_call(word);
  if (mention.as == As::played || mention.as == As::timed)
    require_callee(scope.context, word, mention.as == As::timed);
  if (mention.as == As::trigger)
    require_symbol(scope.context, {word.text, word.span}, {Symbol::Kind::trigger}, "trigger");
}

bool resolve_site(const Scope& scope, const Site& site) {
  bool resolved = true;
  for_each_mention(site, [&](const Mention& mention) {
    resolved &= scope.context.reporter.attempt(mention.word.span, [&] { resolve_mention(scope, mention); });
  });
  return resolved;
}

// Any other fault, such as a division by zero, may be just why an `if` keeps this from playing.
void check_units(Scope& scope, const Expression& expression, Role role) {
  try {
    if (role == Role::time) scope.value(expression, dimension::time);
    if (role == Role::count) scope.value(expression, dimension::number);
    if (role == Role::condition) scope.truth(expression);
    if (role == Role::any) scope.value(expression);
  } catch (const DesignError& error) {
    if (error.diagnostic.rule == rules::unit_mismatch) throw;
  }
}

// Whether the expression has a value whatever the arguments. If not, its largest parts that do are checked.
bool check_closed_parts(Scope& scope, const Expression& expression, bool is_open = false) {
  using Kind = Expression::Kind;
  if (expression.kind == Kind::quantity) return true;
  if (expression.kind == Kind::name)
    return !is_open && parameter_named(scope.call.block, {expression}) == nullptr;
  const bool is_duration = !is_open && expression.kind == Kind::call && expression.text == "duration";
  std::vector<const Expression*> closed;
  for (const Expression& operand : expression.operands) {
    if (check_closed_parts(scope, operand, is_duration)) closed.push_back(&operand);
  }
  if (!is_open && !is_duration && closed.size() == expression.operands.size()) return true;
  for (const Expression* part : closed) check_units(scope, *part, Role::any);
  return false;
}

void check_level_names(Context& context, const Name& pin, const std::vector<Name>& levels) {
  context.reporter.attempt(pin.span, [&] {
    context.reporter.spend(levels.size(), pin.span);
    const NamedPin named = require_pin(context, pin);
    for (const Name& level : levels) require_level(context, named, level);
  });
}

void check_row_names(Context& context, const syntax::Block& chart) {
  for (const syntax::Row& row : chart.rows) {
    std::vector<Name> levels;
    for (const syntax::Entry& entry : row.levels.entries) levels.push_back(entry.level);
    for (const Name& pin : row.pins) check_level_names(context, pin, levels);
    if (row.levels.complement) check_level_names(context, *row.levels.complement, {});
  }
  for (const syntax::SliceTable& table : chart.tables) {
    std::vector<std::vector<Name>> columns(table.pins.size());
    for (const syntax::Slice& slice : table.slices) {
      for (std::size_t i = 0; i < std::min(columns.size(), slice.levels.size()); ++i) {
        columns[i].push_back(slice_level(slice.levels[i]));
      }
    }
    for (std::size_t i = 0; i < columns.size(); ++i) check_level_names(context, table.pins[i], columns[i]);
  }
}

void check_symbol(Context& context, const Symbol& symbol) {
  Scope scope(context, {symbol.block});
  for_each_site(symbol, [&](const Site& site) {
    if (!resolve_site(scope, site) || symbol.block == nullptr || site.role == Role::trigger) return;
    context.reporter.attempt(site.expression.span, [&] {
      if (check_closed_parts(scope, site.expression, site.role == Role::played))
        check_units(scope, site.expression, site.role);
    });
  });
  if (symbol.block == nullptr) return;
  check_row_names(context, *symbol.block);
  // A chart that nothing names plays under no params, so its faults are looked for here.
  const bool is_unplayed =
      !symbol.used && symbol.name.span.file == context.main_file && context.design.tick != 0;
  if (is_unplayed && !symbol.failed && symbol.block->parameters.empty()) {
    context.reporter.attempt(symbol.name.span, [&] { play_block(context, {symbol.block}); });
  }
}

// Those that no symbol holds: in assertions, drives, rules and wiring.
std::vector<const Expression*> top_level_expressions(const Context& context) {
  std::vector<const Expression*> found;
  const auto add = [&](const std::optional<Expression>& expression) {
    if (expression) found.push_back(&*expression);
  };
  for (const auto* assertion : context.all<syntax::Assertion>()) found.push_back(&assertion->condition);
  for (const auto* pins : context.all<syntax::Pins>()) {
    for (const syntax::Property& property : pins->properties) found.push_back(&property.value);
  }
  for (const auto* sensor : context.all<syntax::SensorChoice>()) {
    for (const syntax::Property& property : sensor->properties) found.push_back(&property.value);
  }
  for (const auto* driver : context.all<syntax::DriverChoice>()) {
    for (const syntax::Property& property : driver->properties) found.push_back(&property.value);
  }
  for (const auto* rule : context.all<syntax::Interval>()) {
    add(rule->least);
    add(rule->most);
  }
  for (const auto* wiring : context.all<syntax::Wiring>()) {
    for (const syntax::Wire& wire : wiring->wires) add(wire.bit);
  }
  return found;
}

void warn_unused(Context& context, const Name& name, std::string_view what, std::string help) {
  context.reporter.report({.rule = "unused",
                           .severity = Severity::warning,
                           .message = fmt::format("the {} `{}` is never used", what, name.text),
                           .span = name.span,
                           .help = std::move(help)});
}

void report_unused_parameters(Context& context, const syntax::Block& block) {
  std::set<const Name*> used;
  for_each_site(block, [&](const Site& site) {
    for_each_mention(site, [&](const Mention& mention) { used.insert(parameter_named(&block, mention)); });
  });
  for (const Name& parameter : block.parameters) {
    if (!used.contains(&parameter))
      warn_unused(context, parameter, "parameter", "use it, or remove it here and from each call");
  }
}

}  // namespace

void check_names(Context& context) {
  for (const Expression* expression : top_level_expressions(context)) {
    for_each_mention({*expression}, [&](const Mention& mention) {
      if (Symbol* symbol = context.find(mention.word.text)) symbol->used = true;
    });
  }
  for (const auto* assertion : context.all<syntax::Assertion>())
    resolve_site(Scope(context), {assertion->condition});
  for (const Symbol& symbol : context.symbols) check_symbol(context, symbol);
}

void report_unused(Context& context) {
  using Kind = Symbol::Kind;
  for (const Symbol& symbol : context.symbols) {
    if (symbol.block != nullptr) report_unused_parameters(context, *symbol.block);
    if (symbol.used || symbol.name.span.file != context.main_file) continue;
    if (symbol.kind == Kind::param)
      warn_unused(context, symbol.name, "param", "use it or remove it: -D would change nothing");
    if (symbol.kind == Kind::chart || symbol.kind == Kind::sequence) {
      warn_unused(context, symbol.name, symbol.kind == Kind::chart ? "chart" : "sequence",
                  "play it, remove it, or move it to an included file");
    }
  }
}

}  // namespace phic::elaborate
