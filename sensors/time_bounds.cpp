#include "sensors/time_bounds.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "dsl/units.hpp"
#include "sensors/edge_phrase.hpp"
#include "sensors/part_fields.hpp"

namespace phic {
namespace {

std::string without_outer_spaces(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return std::string(text.substr(0, text.find_last_not_of(' ') + 1));
}

// A figure may be an expression, such as "2 * 10 ns" or "min(1 us, 2 us)".
bool is_figure(std::string_view text) {
  const std::string_view first = text.substr(0, text.find_first_of(" */"));
  return text.find_first_of("0123456789+-.") == 0 || first.find('(') != std::string_view::npos ||
         text.starts_with("min ") || text.starts_with("max ") || built_in_unit(first) || text.empty();
}

// The factor and what follows it. Empty for a plain figure.
std::optional<std::pair<std::string, std::string>> split_at_factor(std::string_view text) {
  for (const std::string_view mark : {" of ", "*", "×"}) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) continue;
    std::string rest = without_outer_spaces(text.substr(at + mark.size()));
    if (mark == " of " || !is_figure(rest)) return std::pair(without_outer_spaces(text.substr(0, at)), rest);
  }
  if (is_figure(text)) return std::nullopt;
  return std::pair(std::string("1"), std::string(text));
}

MeasuredTime read_other_time(const YamlNode& node, const RelativeLimit& limit,
                             const std::optional<MeasuredTime>& width, const Sensor& part) {
  const std::string& text = read_text(node);
  if (text == "period") return {limit.period, limit.period};
  if (text == "width") {
    if (!width) {
      refuse(node.span, "'width' has a meaning only in a 'switching' row",
             "name the pulse's two edges, as in '10 % of RG rises to RG falls'");
    }
    return *width;
  }
  if (text.ends_with(".tr") || text.ends_with(".tf")) {
    const SensorPin& pin = read_driven_pin(part_of(node, text.substr(0, text.rfind('.'))), part);
    return MeasuredTime::of_edge({pin.name, text.ends_with('r') ? Direction::rises : Direction::falls,
                                  pin.levels.size() > 2 ? "high" : ""});
  }
  const std::string expected =
      "expected a time such as '10 ns', '1/3 of period', '10 % of width', '3 * RG.tr' or "
      "'0.3 of V1 rises to V2 rises'";
  if (text.find(" to ") == std::string::npos) refuse(node.span, expected);
  EdgePhrase phrase(node, part, expected);
  MeasuredTime time = phrase.interval();
  phrase.expect_end();
  return time;
}

}  // namespace

TimeBounds read_time_bounds(const Fields& fields, const RelativeLimit& pattern,
                            const std::optional<MeasuredTime>& width, const Sensor& part) {
  TimeBounds bounds;
  YamlNode figures{.kind = YamlNode::Kind::map, .span = fields.span()};
  for (const std::string_view key : {"min", "typ", "max"}) {
    const YamlNode* value = fields.find(key);
    if (value == nullptr) continue;
    auto parts = key == "typ" ? std::nullopt : split_at_factor(read_text(*value));
    if (!parts) {
      figures.keys.push_back(part_of(*value, key));
      figures.items.push_back(*value);
      continue;
    }
    auto& [factor, other] = *parts;
    RelativeLimit& limit = bounds.relative.emplace_back(pattern);
    (key == "min" ? limit.range.min : limit.range.max) =
        read_positive(part_of(*value, factor), dimension::number);
    if (const std::size_t at = other.find(" or "); at != std::string::npos) {
      if (!pattern.time.is_edge) refuse(value->span, "only a bound of tr or tf can have an 'or'");
      limit.or_seconds = read_positive(part_of(*value, other.substr(at + 4)), dimension::time);
      other = without_outer_spaces(other.substr(0, at));
    }
    limit.other = read_other_time(part_of(*value, other), limit, width, part);
    // A pause makes an interval longer, so it can break only the bound that has one on its lesser side.
    limit.running = pattern.running && !(key == "max" ? limit.time : *limit.other).is_edge;
  }
  if (bounds.relative.size() == 2) {
    const RelativeLimit& least = bounds.relative.front();
    const RelativeLimit& most = bounds.relative.back();
    if (least.other == most.other && least.range.min > most.range.max && !least.or_seconds &&
        !most.or_seconds)
      refuse(fields.at("min").span, "min is above the max");
  }
  if (bounds.relative.empty() || !figures.keys.empty())
    bounds.fixed = read_range(Fields(figures, {"min", "typ", "max"}), dimension::time);

  if (pattern.running && !pattern.time.is_edge && bounds.fixed.max) {
    bounds.relative.emplace_back(pattern).range.max = std::exchange(bounds.fixed.max, std::nullopt);
  }
  // Alone, a typical width would be held to `off-typical`, which is for rows that give no bound.
  if (!bounds.relative.empty() && !bounds.fixed.min && !bounds.fixed.max)
    bounds.relative.back().typical = std::exchange(bounds.fixed.typ, std::nullopt);
  return bounds;
}

}  // namespace phic
