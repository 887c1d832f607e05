#include "dsl/units.hpp"

#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "dsl/wording.hpp"

namespace phic {
namespace {

const std::map<std::string, Value, std::less<>>& unit_table() {
  static const auto table = [] {
    using namespace dimension;
    const Rational kilo = 1'000;
    const Rational mega = 1'000'000;
    const Rational giga = 1'000'000'000;
    const Rational tera = 1'000'000'000'000;
    return std::map<std::string, Value, std::less<>>{
        {"s", {1, dimension::time}},
        {"ms", {1 / kilo, dimension::time}},
        {"us", {1 / mega, dimension::time}},
        {"µs", {1 / mega, dimension::time}},
        {"ns", {1 / giga, dimension::time}},
        {"ps", {1 / tera, dimension::time}},
        {"Hz", {1, frequency}},
        {"kHz", {kilo, frequency}},
        {"MHz", {mega, frequency}},
        {"GHz", {giga, frequency}},
        {"V", {1, voltage}},
        {"mV", {1 / kilo, voltage}},
        {"ohm", {1, resistance}},
        {"\u03A9", {1, resistance}},
        {"kohm", {kilo, resistance}},
        {"k\u03A9", {kilo, resistance}},
        {"uF", {1 / mega, capacitance}},
        {"µF", {1 / mega, capacitance}},
        {"nF", {1 / giga, capacitance}},
        {"pF", {1 / tera, capacitance}},
        {"degC", {1, temperature}},
        {"°C", {1, temperature}},
        {"%", {.number = Rational::fraction(1, 100), .is_percentage = true}}};
  }();
  return table;
}

}  // namespace

std::optional<Value> built_in_unit(std::string_view name) {
  const auto found = unit_table().find(name);
  if (found == unit_table().end()) return std::nullopt;
  return found->second;
}

std::optional<Value> unreserved_unit(std::string_view name) {
  if (name != "K") return std::nullopt;
  return Value{1, dimension::kelvin};
}

bool is_reserved_name(std::string_view name) {
  constexpr std::array words{"tick", "true", "false", "and", "or", "not", "hold", "repeat", "if", "else"};
  return built_in_unit(name) || std::ranges::find(words, name) != words.end();
}

DesignError unknown_unit(const std::string& name, Span span, std::vector<std::string> declared) {
  for (const auto& [unit, value] : unit_table()) declared.push_back(unit);
  std::string help = "units look like ns, MHz, V, ohm and pF; declare others with `unit`";
  if (const auto meant = closest_name(name, declared)) {
    help = fmt::format("did you mean `{}`?", *meant);
    if (to_lower(*meant) == to_lower(name))
      help += " Letter case matters in a unit: m is milli, and M is mega";
  }
  return {"unknown-name", span, fmt::format("there is no unit `{}`", name), help};
}

}  // namespace phic
