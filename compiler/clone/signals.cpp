#include "compiler/clone/signals.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "compiler/clone/design_text.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/units.hpp"
#include "dsl/wording.hpp"

namespace phic::clone {
namespace {

std::string as_name(std::string text) {
  constexpr std::size_t longest = 60;
  text = text.substr(text.find_last_of("/.") + 1, longest);
  if (to_lower(text).starts_with("v(") && text.ends_with(')')) text = text.substr(2, text.size() - 3);
  std::ranges::replace_if(
      text, [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0; }, '_');
  return text.empty() || is_reserved_name(text) || std::isdigit(static_cast<unsigned char>(text.front())) != 0
             ? "line_" + text
             : text;
}

}  // namespace

Signals choose_signals(const std::vector<formats::Variable>& variables,
                       const std::vector<std::string>& maps) {
  Signals signals;
  std::set<std::string> left_out;
  std::set<std::string> taken{"slices"};
  for (const std::string& map : maps) {
    const std::string name = map.substr(0, map.find('='));
    if (name != as_name(name) || name == map || !taken.insert(name).second)
      throw UsageError(fmt::format("--map takes a new signal's name, as in H1=D0, not '{}'", map));
    if (map == name + "=none") {
      left_out.insert(name);
    } else {
      signals.names.push_back(name);
      signals.maps.push_back(map);
    }
  }
  if (!signals.names.empty()) return signals;

  // A port has the name of its net, or its code.
  std::set<std::string> paths;
  std::set<std::pair<std::size_t, std::string>> codes;
  for (const formats::Variable& each : variables) {
    if (!codes.emplace(each.file, each.code).second || left_out.contains(as_name(each.name)) ||
        !paths.insert(fmt::format("{} {}", each.file, each.title().substr(each.scope.size()))).second)
      continue;
    for (std::int64_t bit = 0; bit < each.bits() && signals.names.size() <= max_pins; ++bit) {
      const std::int64_t index = std::min(each.left, each.right) + bit;
      const std::string name =
          as_name(each.indexed || each.bits() > 1 ? fmt::format("{}_{}", each.name, index) : each.name);
      if (left_out.contains(name)) continue;
      signals.names.push_back(unused_name(name, taken));
      signals.maps.push_back(fmt::format("{}={}[{}]", signals.names.back(), each.path(), index));
    }
  }
  if (signals.names.empty() || signals.names.size() > max_pins) {
    throw UsageError(
        fmt::format("the recording has {} lines; name those to import with --map NAME=name, or give --board",
                    signals.names.empty() ? "no" : "over 64"));
  }
  return signals;
}

}  // namespace phic::clone
