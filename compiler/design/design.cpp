#include "compiler/design/design.hpp"

#include <algorithm>

#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic {
inline namespace design {

std::optional<Level> Pin::find_level(std::string_view level) const {
  const auto found = std::ranges::find(levels, level, &PinLevel::name);
  if (found == levels.end()) return std::nullopt;
  return static_cast<Level>(found - levels.begin());
}

Levels Design::idle() const {
  Levels levels;
  for (std::size_t pin = 0; pin < pins.size(); ++pin) levels.set(static_cast<PinId>(pin), pins[pin].idle);
  return levels;
}

Word Design::word(Levels levels) const {
  Word bits = 0;
  for (const Line& line : lines) bits |= static_cast<Word>(line.value[levels[line.pin]]) << line.bit;
  return bits;
}

unsigned Design::word_bits() const { return lines.empty() ? 0 : lines.back().bit + 1; }

Binding Design::default_binding() const {
  Binding binding{.passes = std::vector<std::int64_t>(triggers.size(), 1)};
  for (const Input& input : inputs) binding.inputs.push_back(input.initial);
  return binding;
}

std::optional<PinId> Design::find_pin(std::string_view name) const {
  const auto found = std::ranges::find(pins, name, &Pin::name);
  if (found == pins.end()) return std::nullopt;
  return static_cast<PinId>(found - pins.begin());
}

const Rail* Design::find_rail(std::string_view name) const {
  const auto found = std::ranges::find(rails, name, &Rail::name);
  return found == rails.end() ? nullptr : &*found;
}

std::vector<std::string> Design::probe_subjects() const {
  std::vector<std::string> names;
  const auto add = [&](const auto& all) {
    for (const auto& each : all) {
      if (std::ranges::count(names, each.name) == 0) names.push_back(each.name);
    }
  };
  add(lines);
  add(pins);
  add(rails);
  return names;
}

std::optional<PinId> Design::find_marker(std::string_view block) const {
  const auto found = std::ranges::find(marked_blocks, block);
  if (found == marked_blocks.end()) return std::nullopt;
  return static_cast<PinId>(pin_count() + (found - marked_blocks.begin()));
}

const Node* Design::with_markers(const Node* root) const {
  const auto found = marked_copies.find(root);
  return found == marked_copies.end() ? root : found->second;
}

const Mode& find_mode(const Design& design, std::string_view name) {
  std::vector<std::string> names;
  for (const Mode& mode : design.modes) {
    if (mode.name == name) return mode;
    names.push_back(mode.name);
  }
  throw UsageError(unknown_choice("mode", name, names));
}

}  // namespace design
}  // namespace phic
