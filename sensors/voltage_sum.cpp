#include "sensors/voltage_sum.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "dsl/evaluate.hpp"
#include "dsl/syntax/parse.hpp"
#include "dsl/units.hpp"
#include "sensors/limits.hpp"
#include "sensors/part_fields.hpp"

namespace phic {
namespace {

using VoltageTerms = std::vector<VoltageLimit::Term>;

// Evaluates a sum with phi's own parser and evaluator. Each voltage in it is an unknown of its own, so the
// result holds the weight of each.
class VoltageSumReader : public Environment {
 public:
  VoltageSumReader(const YamlNode& node, const Sensor& sensor) : node_(node), sensor_(sensor) {}

  VoltageLimit read() {
    const std::string source = with_plain_names(read_text(node_));
    VoltageLimit limit;
    try {
      const syntax::Expression whole = syntax::parse_expression(source, 0);
      limit.absolute =
          whole.kind == syntax::Expression::Kind::call && whole.text == "abs" && whole.operands.size() == 1;
      const syntax::Expression& sum = limit.absolute ? whole.operands.front() : whole;
      const Value value = evaluate(sum, *this);
      if (!value.has_type_of({.dimension = dimension::voltage})) throw not_a_sum();
      for (const auto& [index, weight] : value.tolerances) terms_[index].weight = weight.to_double();
    } catch (const DesignError& error) {
      // The evaluator's other messages are about tolerances, which the file did not write.
      const bool is_plain =
          error.diagnostic.rule == "syntax" || error.diagnostic.message == "division by zero";
      refuse(node_.span, is_plain ? error.diagnostic.message : not_a_sum().diagnostic.message,
             "write a sum of rails and levels, such as 'RG.high - VDD' or '(V1.low + V3.low)/2'");
    }
    if (terms_.empty()) refuse(node_.span, "this sum is always 0 V");
    limit.terms = terms_;
    return limit;
  }

  Value name(const syntax::Expression& name) override {
    const auto found = values_.find(name.text);
    if (found == values_.end()) throw not_a_sum();
    return found->second;
  }
  Value unit(const syntax::Expression& name) override {
    if (name.text != "%") throw not_a_sum();
    return built_in_unit(name.text).value();
  }
  Value duration(const syntax::Expression& /*played*/) override { throw not_a_sum(); }
  Rational tick(Span /*needed_at*/) override { throw not_a_sum(); }
  UnknownId unknown(Span /*tolerance*/) override { throw not_a_sum(); }

 private:
  static DesignError not_a_sum() { return {"bad-value", {}, "this is not a sum of voltages"}; }

  // A datasheet's spelling of a pin, such as "V{L}", need not be a name in phi. So each voltage is given one.
  std::string with_plain_names(std::string_view rest) {
    constexpr std::string_view operators = " +-*/()";
    const auto skip_spaces = [&] { rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size())); };
    const auto word = [&](std::string_view ends) {
      skip_spaces();
      const std::string_view text = rest.substr(0, rest.find_first_of(ends));
      rest.remove_prefix(text.size());
      skip_spaces();
      return part_of(node_, text);
    };
    std::string source;
    for (skip_spaces(); !rest.empty(); skip_spaces(), source += ' ') {
      if (operators.find(rest.front()) != std::string_view::npos) {
        source += rest.front();
        rest.remove_prefix(1);
      } else if ((rest.front() >= '0' && rest.front() <= '9') || rest.starts_with("abs(")) {
        source += word(operators).text;
      } else {
        const SensorPin& pin = read_pin(word(" +-*/()."), sensor_);
        const bool has_level = pin.role == PinRole::clock && rest.starts_with('.');
        if (has_level) rest.remove_prefix(1);
        source += add_voltage(pin, has_level ? std::optional(word(operators)) : std::nullopt);
      }
    }
    return source;
  }

  // Returns its name.
  std::string add_voltage(const SensorPin& pin, const std::optional<YamlNode>& level) {
    if (pin.role == PinRole::other) {
      refuse(node_.span, "no design gives the voltage of " + pin.name, "list this row as 'unchecked'");
    }
    if (pin.role == PinRole::clock && !level)
      refuse(node_.span, fmt::format("expected a level, as in '{}.high'", pin.name));
    VoltageLimit::Term term{.weight = 0, .pin = pin.name};
    if (level) term.level = level->text == "bias" ? level->text : read_level(*level, pin);

    // The underscore keeps a pin such as `not` from being a keyword.
    std::string name = fmt::format("{}_{}", pin.name, term.level);
    Value volts{.dimension = dimension::voltage};
    if (pin.role != PinRole::ground && !values_.contains(name)) {
      volts.tolerances[static_cast<UnknownId>(terms_.size())] = 1;
      terms_.push_back(std::move(term));
    }
    values_.emplace(name, std::move(volts));
    return name;
  }

  const YamlNode& node_;
  const Sensor& sensor_;
  VoltageTerms terms_;
  std::map<std::string, Value> values_;
};

std::string name_voltage(const VoltageLimit::Term& term) {
  if (term.level.empty()) return term.pin;
  if (term.level == "bias") return "the bias of " + term.pin;
  return fmt::format("the {} level of {}", term.level, term.pin);
}

std::string name_voltage_sum(const VoltageLimit& limit, const std::string& as_written) {
  const VoltageTerms& terms = limit.terms;
  if (terms.size() == 1 && terms[0].weight == 1 && !limit.absolute) return name_voltage(terms[0]);
  if (terms.size() != 2 || terms[0].weight != 1 || terms[1].weight != -1) return as_written;
  const std::string first = name_voltage(terms[0]);
  const std::string second = name_voltage(terms[1]);
  return limit.absolute ? fmt::format("the difference between {} and {}", first, second)
                        : fmt::format("{} less {}", first, second);
}

}  // namespace

VoltageLimit read_voltage_sum(const YamlNode& node, const Sensor& sensor) {
  if (read_text(node).size() > limits::voltage_sum_bytes) {
    refuse(node.span,
           fmt::format("a sum of voltages may have at most {} characters", limits::voltage_sum_bytes));
  }
  VoltageLimit limit = VoltageSumReader(node, sensor).read();
  limit.subject = name_voltage_sum(limit, node.text);
  return limit;
}

}  // namespace phic
