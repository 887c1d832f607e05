#include "sensors/yaml_fields.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"
#include "sensors/limits.hpp"

namespace phic {
namespace {

void expect_kind(const YamlNode& node, YamlNode::Kind kind, std::string_view expected) {
  if (node.kind == kind) return;
  switch (node.kind) {
    case YamlNode::Kind::empty:
      refuse(node.span, fmt::format("expected {}, but found nothing", expected));
    case YamlNode::Kind::text:
      refuse(node.span, fmt::format("expected {}, but found {}", expected, in_quotes(node.text)));
    case YamlNode::Kind::list:
      refuse(node.span, fmt::format("expected {}, but found a list", expected));
    case YamlNode::Kind::map:
      refuse(node.span, fmt::format("expected {}, but found keys and values", expected));
  }
}

// Catches `{max: 7,5 V}` and `{max:7 V}`, each of which YAML reads as a key with no value.
void expect_values(const YamlNode& map) {
  expect_kind(map, YamlNode::Kind::map, "keys and values");
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    if (map.items[i].kind != YamlNode::Kind::empty) continue;
    refuse(map.keys[i].span, fmt::format("{} has no value", in_quotes(map.keys[i].text)),
           "a colon needs a space after it, and a comma ends a value: write 7.5 for 7,5, and quote text");
  }
}

bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

}  // namespace

Fields::Fields(const YamlNode& map, const std::vector<std::string>& known_keys) : map_(&map) {
  expect_values(map);
  for (const YamlNode& key : map.keys) read_choice(key, known_keys, "key");
}

const YamlNode* Fields::find(std::string_view key) const { return find_key(*map_, key); }

const YamlNode& Fields::at(std::string_view key) const {
  const YamlNode* value = find(key);
  if (value == nullptr) refuse(span(), fmt::format("the key '{}' is missing here", key));
  return *value;
}

std::vector<YamlEntry> read_entries(const YamlNode& map) {
  expect_values(map);
  if (map.keys.empty()) refuse(map.span, "expected at least one key and value");
  std::vector<YamlEntry> entries;
  entries.reserve(map.keys.size());
  for (std::size_t i = 0; i < map.keys.size(); ++i) entries.push_back({map.keys[i], map.items[i]});
  return entries;
}

const YamlNode* find_key(const YamlNode& node, std::string_view key) {
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    if (node.keys[i].text == key) return &node.items[i];
  }
  return nullptr;
}

std::span<const YamlNode> read_items(const YamlNode& list) {
  if (list.kind != YamlNode::Kind::list) return {&list, 1};
  if (list.items.empty()) refuse(list.span, "expected at least one item in the list");
  return list.items;
}

const std::string& read_text(const YamlNode& node) {
  expect_kind(node, YamlNode::Kind::text, "a value");
  if (node.text.empty()) refuse(node.span, "expected a value, but found nothing");
  return node.text;
}

const std::string& read_label(const YamlNode& node) {
  const std::string& label = read_text(node);
  if (count_code_points(label) > limits::yaml_label_characters ||
      std::ranges::any_of(label, [](char c) { return c >= 0 && c < ' '; })) {
    refuse(node.span,
           fmt::format("expected one line of at most {} characters", limits::yaml_label_characters));
  }
  return label;
}

const std::string& read_name(const YamlNode& node) {
  const std::string& name = read_label(node);
  if (!std::ranges::all_of(name, is_name_character) || (name[0] >= '0' && name[0] <= '9')) {
    refuse(node.span, fmt::format("{} is not a name", in_quotes(name)),
           "use the letters A to Z, digits and '_', and start with a letter");
  }
  return name;
}

std::size_t read_choice(const YamlNode& node, const std::vector<std::string>& choices,
                        std::string_view what) {
  const auto found = std::ranges::find(choices, read_text(node));
  if (found == choices.end()) {
    refuse(node.span, fmt::format("unknown {}: {}", what, in_quotes(node.text)),
           suggest_choice(node.text, choices));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

bool read_flag(const YamlNode& node) { return read_choice(node, {"false", "true"}, "value") == 1; }

std::int64_t read_count(const YamlNode& node, std::int64_t least, std::int64_t most) {
  const std::string& text = read_text(node);
  std::int64_t count = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (fault != std::errc{} || end != text.data() + text.size() || count < least || count > most) {
    refuse(node.span,
           fmt::format("expected a whole number from {} to {}, but found {}", least, most, in_quotes(text)));
  }
  return count;
}

double read_quantity(const YamlNode& node, Dimension dimension) {
  std::string_view text = read_text(node);
  // Datasheets write "+36 V".
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  try {
    return parse_quantity(text, dimension, node.span).to_double();
  } catch (const DesignError& fault) {
    refuse(node.span, fault.diagnostic.message, fault.diagnostic.help);
  }
}

double read_positive(const YamlNode& node, Dimension dimension) {
  const double value = read_quantity(node, dimension);
  if (value <= 0) refuse(node.span, fmt::format("{} must be above zero", in_quotes(node.text)));
  return value;
}

std::string in_quotes(std::string_view text) {
  std::size_t end = std::min({text.size(), text.find('\n'), limits::yaml_quoted_bytes});
  while (end > 0 && end < text.size() && (text[end] & 0xC0) == 0x80) --end;
  return fmt::format("'{}{}'", text.substr(0, end), end < text.size() ? "..." : "");
}

std::string suggest_choice(std::string_view wrong, const std::vector<std::string>& choices) {
  if (const auto closest = closest_name(wrong, choices)) return fmt::format("did you mean '{}'?", *closest);
  if (choices.empty() || choices.size() > limits::yaml_listed_choices) return {};
  return "expected " + join_words(choices, "or");
}

}  // namespace phic
