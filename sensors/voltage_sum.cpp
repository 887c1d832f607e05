#include "sensors/voltage_sum.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "sensors/limits.hpp"
#include "sensors/part_fields.hpp"

namespace phic {
namespace {

using VoltageTerms = std::vector<VoltageLimit::Term>;

//   sum     = ["-"] product {("+" | "-") product}
//   product = [number "*"] (voltage | "(" sum ")") ["/" number]
//   voltage = RAIL | CLOCK "." LEVEL | CLOCK ".bias"
class VoltageSumReader {
 public:
  VoltageSumReader(const YamlNode& node, const Sensor& sensor)
      : node_(node), sensor_(sensor), rest_(read_text(node)) {}

  VoltageLimit read() {
    if (rest_.size() > limits::voltage_sum_bytes) {
      refuse(node_.span,
             fmt::format("a sum of voltages may have at most {} characters", limits::voltage_sum_bytes));
    }
    VoltageLimit limit;
    limit.absolute = accept("abs(");
    limit.terms = limit.absolute ? closed_sum() : sum();
    skip_spaces();
    if (!rest_.empty()) expected("'+', '-' or the end");
    if (limit.terms.empty()) refuse(node_.span, "this sum is always 0 V");
    return limit;
  }

 private:
  [[noreturn]] void expected(std::string_view what) const {
    refuse(node_.span,
           fmt::format("expected {}, but found {}", what, rest_.empty() ? "the end" : in_quotes(rest_)),
           "write a sum of rails and levels, such as 'RG.high - VDD' or '(V1.low + V3.low)/2'");
  }

  void skip_spaces() { rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size())); }

  bool accept(std::string_view token) {
    skip_spaces();
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  YamlNode word(std::string_view ends, std::string_view what) {
    skip_spaces();
    const std::string_view text = rest_.substr(0, rest_.find_first_of(ends));
    if (text.empty()) expected(what);
    rest_.remove_prefix(text.size());
    return part_of(node_, text);
  }

  double number() { return read_positive(word(" +-*/()", "a number"), dimension::number); }

  VoltageTerms sum() {
    VoltageTerms terms;
    for (bool negative = accept("-");;) {
      const VoltageTerms more = product(negative ? -1 : 1);
      terms.insert(terms.end(), more.begin(), more.end());
      negative = accept("-");
      if (!negative && !accept("+")) return terms;
    }
  }

  VoltageTerms closed_sum() {
    VoltageTerms terms = sum();
    if (!accept(")")) expected("')'");
    return terms;
  }

  VoltageTerms product(double weight) {
    skip_spaces();
    if (!rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9') {
      weight *= number();
      if (!accept("*")) expected("'*' after a number");
    }
    VoltageTerms terms = accept("(") ? closed_sum() : voltage();
    if (accept("/")) weight /= number();
    for (VoltageLimit::Term& term : terms) term.weight *= weight;
    return terms;
  }

  VoltageTerms voltage() {
    const SensorPin& pin = read_pin(word(" +-*/().", "a pin"), sensor_);
    if (pin.role == PinRole::other) {
      refuse(node_.span, "no design gives the voltage of " + pin.name, "list this row as 'unchecked'");
    }
    if (pin.role == PinRole::ground) return {};
    if (pin.role == PinRole::rail) return {{.pin = pin.name}};
    if (!accept(".")) expected(fmt::format("a level, as in '{}.high'", pin.name));
    const YamlNode level = word(" +-*/()", "a level");
    return {{.pin = pin.name, .level = level.text == "bias" ? level.text : read_level(level, pin)}};
  }

  const YamlNode& node_;
  const Sensor& sensor_;
  std::string_view rest_;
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
  VoltageLimit limit = VoltageSumReader(node, sensor).read();
  limit.subject = name_voltage_sum(limit, node.text);
  return limit;
}

}  // namespace phic
