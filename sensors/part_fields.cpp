#include "sensors/part_fields.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "sensors/limits.hpp"

namespace phic {
namespace {

constexpr std::string_view plus_or_minus = "+-";

std::optional<double> read_bound(const Fields& fields, std::string_view key, Dimension dimension) {
  const YamlNode* value = fields.find(key);
  return value != nullptr ? std::optional(read_quantity(*value, dimension)) : std::nullopt;
}

Range read_centred_range(const Fields& fields, std::size_t sign, Dimension dimension) {
  const YamlNode& typ = fields.at("typ");
  if (fields.find("min") != nullptr || fields.find("max") != nullptr) {
    refuse(typ.span, "a typical value with a tolerance already gives min and max", "remove one or the other");
  }
  const double centre = read_quantity(part_of(typ, typ.text.substr(0, sign)), dimension);
  const Tolerance tolerance = read_tolerance(part_of(typ, typ.text.substr(sign)), dimension);
  const double spread = tolerance.is_share ? std::abs(centre) * tolerance.amount : tolerance.amount;
  return {centre - spread, centre, centre + spread};
}

void expect_ordered(const Fields& fields, std::string_view lower, std::optional<double> low,
                    std::string_view higher, std::optional<double> high) {
  if (!low || !high || *low <= *high) return;
  refuse(fields.at(lower).span,
         fmt::format("{} is {}, which is above the {} of {}", lower, in_quotes(fields.at(lower).text), higher,
                     in_quotes(fields.at(higher).text)),
         *high < 0 ? "of two negative values, the larger in size is the lesser" : "");
}

template <typename ReadOne>
std::vector<std::string> read_distinct_pins(const YamlNode& node, const Sensor& sensor, ReadOne read_one) {
  std::vector<std::string> names;
  for (const YamlNode& item : read_items(node)) {
    const std::string& name = read_one(item, sensor).name;
    if (std::ranges::count(names, name) > 0) refuse(item.span, name + " is listed twice");
    names.push_back(name);
  }
  return names;
}

}  // namespace

void expect_part_file(const YamlNode& root, std::string_view kind) {
  const YamlNode* format = find_key(root, "format");
  if (format == nullptr) {
    refuse(root.span, fmt::format("this is not a {} file: it has no key 'format'", kind),
           fmt::format("start it with the lines 'format: 1' and '{}: NAME'", kind));
  }
  if (read_text(*format) != "1") {
    refuse(format->span, fmt::format("this version of phic reads format 1, not {}", in_quotes(format->text)));
  }
  const std::string_view other_kind = kind == "sensor" ? "driver" : "sensor";
  if (const YamlNode* other = find_key(root, other_kind)) {
    refuse(other->span, fmt::format("this file describes a {}, but a {} is needed", other_kind, kind));
  }
}

void expect_short_list(const YamlNode& list) {
  if (list.items.size() > limits::part_list_items)
    refuse(list.span, fmt::format("this may have at most {} items", limits::part_list_items));
}

std::string read_description(const Fields& fields) {
  const YamlNode* description = fields.find("description");
  return description != nullptr ? read_label(*description) : std::string();
}

Range read_range(const Fields& fields, Dimension dimension) {
  if (const YamlNode* typ = fields.find("typ")) {
    const std::size_t sign = read_text(*typ).find(plus_or_minus);
    if (sign != std::string::npos) return read_centred_range(fields, sign, dimension);
  }
  const Range range{read_bound(fields, "min", dimension), read_bound(fields, "typ", dimension),
                    read_bound(fields, "max", dimension)};
  if (!range.min && !range.typ && !range.max) refuse(fields.span(), "this limit has no min, typ or max");
  expect_ordered(fields, "min", range.min, "max", range.max);
  expect_ordered(fields, "min", range.min, "typ", range.typ);
  expect_ordered(fields, "typ", range.typ, "max", range.max);
  return range;
}

Fields time_fields(const YamlNode& value, std::string_view key) {
  if (value.kind == YamlNode::Kind::text) {
    refuse(value.span, fmt::format("{} does not say whether it is a min, a typ or a max", key),
           fmt::format("write it like '{}: {{min: 10 ns, typ: 15 ns}}'", key));
  }
  return {value, {"min", "typ", "max"}};
}

void expect_not_negative(const YamlNode& value, std::string_view key, const Range& range) {
  if (std::min({range.min.value_or(0), range.typ.value_or(0), range.max.value_or(0)}) < 0) {
    refuse(value.span, fmt::format("{} cannot be negative", key));
  }
}

Range read_times(const Fields& fields, std::string_view key) {
  const YamlNode* value = fields.find(key);
  if (value == nullptr) return {};
  const Range range = read_range(time_fields(*value, key), dimension::time);
  expect_not_negative(*value, key, range);
  return range;
}

Tolerance read_tolerance(const YamlNode& node, Dimension dimension) {
  std::string_view text = read_text(node);
  if (text.starts_with(plus_or_minus)) text.remove_prefix(plus_or_minus.size());
  const bool is_share = text.ends_with('%');
  return {read_positive(part_of(node, text), is_share ? dimension::number : dimension), is_share};
}

const SensorPin& read_pin(const YamlNode& node, const Sensor& sensor) {
  if (const SensorPin* pin = sensor.find_pin(read_text(node))) return *pin;
  std::vector<std::string> names;
  names.reserve(sensor.pins.size());
  for (const SensorPin& pin : sensor.pins) names.push_back(pin.name);
  refuse(node.span, "unknown pin: " + in_quotes(node.text), suggest_choice(node.text, names));
}

const SensorPin& read_clock(const YamlNode& node, const Sensor& sensor) {
  const SensorPin& pin = read_pin(node, sensor);
  if (pin.role != PinRole::clock) refuse(node.span, pin.name + " is not a clock pin");
  return pin;
}

const SensorPin& read_driven_pin(const YamlNode& node, const Sensor& sensor) {
  const SensorPin& pin = read_pin(node, sensor);
  return pin.role == PinRole::rail ? pin : read_clock(node, sensor);
}

std::vector<std::string> read_pins(const YamlNode& node, const Sensor& sensor) {
  return read_distinct_pins(node, sensor, read_pin);
}

std::vector<std::string> read_clocks(const YamlNode& node, const Sensor& sensor) {
  return read_distinct_pins(node, sensor, read_clock);
}

std::vector<std::string> read_driven_pins(const YamlNode& node, const Sensor& sensor) {
  return read_distinct_pins(node, sensor, read_driven_pin);
}

const std::string& read_level(const YamlNode& node, const SensorPin& pin) {
  static const std::vector<std::string> of_rail{"low", "high"};
  const std::vector<std::string>& levels = pin.role == PinRole::rail ? of_rail : pin.levels;
  return levels[read_choice(node, levels, "level of " + pin.name)];
}

YamlNode part_of(const YamlNode& node, std::string_view text) {
  return {.kind = YamlNode::Kind::text, .span = node.span, .text = std::string(text)};
}

std::vector<YamlNode> read_words(const YamlNode& node) {
  const std::string_view text = read_text(node);
  std::vector<YamlNode> words;
  for (std::size_t begin = text.find_first_not_of(' '); begin != std::string_view::npos;) {
    const std::size_t end = text.find(' ', begin);
    words.push_back(part_of(node, text.substr(begin, end - begin)));
    begin = text.find_first_not_of(' ', end);
  }
  return words;
}

}  // namespace phic
