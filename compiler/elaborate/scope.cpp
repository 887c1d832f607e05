#include "compiler/elaborate/scope.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compiler/elaborate/play.hpp"
#include "compiler/elaborate/run_time.hpp"
#include "compiler/elaborate/symbols.hpp"
#include "dsl/units.hpp"
#include "dsl/wording.hpp"

namespace phic::elaborate {
namespace {

bool is_predefined_unit(const std::string& name) { return name == "tick" || built_in_unit(name); }

DesignError off_grid_error(const Context& context, const Expression& written, const Rational& seconds) {
  const Design& design = context.design;
  const Rational ticks = seconds / design.tick;
  const auto neighbour = [&](const Rational& whole) {
    return describe_ticks(design, whole.to_int64().value_or(0));
  };
  Diagnostic error{.rule = "off-grid",
                   .message = fmt::format("{} is not a whole number of ticks: it lies between {} and {}",
                                          describe_value({seconds, dimension::time}),
                                          neighbour(ticks.floor()), neighbour(ticks.ceil())),
                   .span = written.span,
                   .label = fmt::format("a tick is {}", describe_value({design.tick, dimension::time})),
                   .help = "write one of those, or round it with `floor(...)`, `ceil(...)` or `round(...)`"};
  const Symbol* symbol = written.kind == Expression::Kind::name ? context.find(written.text) : nullptr;
  if (symbol != nullptr && symbol->definition != nullptr && symbol->value &&
      symbol->value->number == seconds) {
    // That is the place to change, however many rows use it.
    if (symbol->replacement) {
      error.notes.push_back(fmt::format("`{}` is given by -D", written.text));
    } else {
      error.related.push_back({std::exchange(error.span, symbol->definition->span), "used here"});
    }
  }
  return DesignError(error);
}

}  // namespace

Value Scope::value(const Expression& expression, Dimension dimension) {
  Value result = value(expression);
  require_type(result, {.dimension = dimension}, expression);
  return result;
}

Rational Scope::exact(const Expression& expression, Dimension dimension, std::string_view what) {
  const Value result = value(expression, dimension);
  require_exact(result, what, expression.span);
  return result.number;
}

bool Scope::truth(const Expression& expression) {
  const Value result = value(expression);
  require_type(result, Value::truth(true), expression);
  return result.number != 0;
}

std::int64_t Scope::whole(const Expression& expression, std::string_view what, std::int64_t least,
                          std::int64_t most) {
  return require_whole(exact(expression, dimension::number, what), what, least, most, expression.span);
}

Ticks Scope::ticks(const Expression& expression) {
  const Rational seconds = exact(expression, dimension::time, "a time in a chart or sequence");
  if (seconds < 0) {
    throw DesignError(
        "bad-value", expression.span,
        fmt::format("a time cannot be negative, and this is {}", describe_value({seconds, dimension::time})));
  }
  const Rational count = seconds / tick(expression.span);
  const Ticks whole_count = countable_ticks(count.ceil(), expression.span);
  if (count.is_whole()) return whole_count;
  throw off_grid_error(context, expression, seconds);
}

Stated Scope::stated(const Expression& expression, Dimension dimension) {
  const Value result = value(expression, dimension);
  require_no_input(result, "a figure of the board", expression.span);
  return {result.to_uncertain(), expression.span};
}

const Symbol* Scope::value_symbol(const Expression& name) const {
  using Kind = Symbol::Kind;
  if (is_predefined_unit(name.text)) return nullptr;
  if (const Symbol* symbol = context.find(name.text); symbol != nullptr && symbol->is_value()) return symbol;
  std::vector<Name> others{{"tick"}, {"true"}, {"false"}};
  if (call.block != nullptr)
    others.insert(others.end(), call.block->parameters.begin(), call.block->parameters.end());
  return &require_symbol(context, {name.text, name.span},
                         {Kind::unit, Kind::constant, Kind::param, Kind::rail, Kind::input}, "value", others);
}

const Symbol* Scope::unit_symbol(const Expression& name) const {
  if (is_predefined_unit(name.text)) return nullptr;
  const Symbol* symbol = context.find(name.text);
  if (symbol != nullptr && symbol->kind == Symbol::Kind::unit) return symbol;
  const bool is_parameter =
      call.block != nullptr && std::ranges::count(call.block->parameters, name.text, &Name::text) > 0;
  if (is_parameter || (symbol != nullptr && symbol->is_value())) {
    throw DesignError("unknown-name", name.span, fmt::format("`{}` is not a unit", name.text),
                      fmt::format("to multiply by it, write `* {}`", name.text));
  }
  if (symbol != nullptr && symbol->block != nullptr) {
    throw DesignError("unknown-name", name.span, fmt::format("`{}` is not a unit", name.text),
                      "is a `;` missing before it?");
  }
  if (!context.reporter.is_first("no " + name.text)) throw Reported{};
  std::vector<std::string> declared = names_of_kinds(context, {Symbol::Kind::unit});
  declared.emplace_back("tick");
  throw unknown_unit(name.text, name.span, std::move(declared));
}

Value Scope::value_of(const Symbol* symbol, const Expression& name) {
  if (symbol == nullptr) {
    const auto built_in = built_in_unit(name.text);
    return built_in ? *built_in : Value{tick(name.span), dimension::time};
  }
  if (symbol->needs_clock) throw DesignError(*symbol->needs_clock);
  if (!symbol->value) throw Reported{};
  return *symbol->value;
}

Value Scope::name(const Expression& name) {
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    if (call.block->parameters[i].text == name.text) return call.arguments[i];
  }
  Value result = value_of(value_symbol(name), name);
  if (binding == nullptr) return result;
  for (const auto& [input, weight] : std::exchange(result.inputs, {})) {
    result.number = result.number + weight * binding->inputs[input];
    used_binding = true;
  }
  return result;
}

Value Scope::unit(const Expression& name) {
  if (const auto unreserved = unreserved_unit(name.text)) {
    const Symbol* symbol = context.find(name.text);
    if (symbol == nullptr || symbol->kind != Symbol::Kind::unit) return *unreserved;
  }
  return value_of(unit_symbol(name), name);
}

Value Scope::duration(const Expression& played) {
  const Node* node = play_call(*this, played, true);
  used_binding = used_binding || node->run_time;
  const Ticks length = binding != nullptr ? length_with(context, node, *binding, played.span)
                                          : fixed_length(context, node, played);
  return {tick(played.span) * length, dimension::time};
}

Rational Scope::tick(Span needed_at) {
  if (context.design.tick != 0) return context.design.tick;
  if (context.clock == nullptr && context.options.board_only) {
    throw DesignError("incomplete", needed_at, "this needs the length of a tick, and there is no clock",
                      "add one, such as `clock 100 MHz;`");
  }
  if (context.clock == nullptr || context.clock->failed) throw Reported{};
  throw DesignError("recursion", needed_at, "the clock depends on this, and this on the length of a tick");
}

UnknownId Scope::unknown(Span tolerance) {
  const auto [entry, is_new] = context.written_unknowns.emplace(tolerance, context.unknown_count);
  if (is_new) ++context.unknown_count;
  return entry->second;
}

Ticks countable_ticks(const Rational& whole, Span span) {
  if (const auto ticks = whole.to_int64()) return *ticks;
  throw DesignError("too-large", span, "this lasts longer than the 2^63 ticks that phic can count");
}

std::string describe_ticks(const Design& design, Ticks ticks) {
  return fmt::format("{} ({})", count_of(ticks, "tick"), format_si(design.seconds(ticks), "s", 6));
}

std::string ticks_as_source(const Design& design, const Rational& ticks) {
  std::string unit = "tick";
  Rational count = ticks;
  for (const TimeUnit& each : design.units) {
    const Rational in_unit = ticks * design.tick / each.seconds;
    if (!in_unit.is_whole() || in_unit.abs() >= count.abs()) continue;
    unit = each.name;
    count = in_unit;
  }
  return count.to_string() + " " + unit;
}

}  // namespace phic::elaborate
