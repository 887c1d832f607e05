#include "compiler/formats/variable.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <optional>

#include <fmt/core.h>

namespace phic::formats {
namespace {

std::optional<std::int64_t> bit_index(std::string_view text) {
  std::int32_t number = 0;
  const auto [rest, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || rest != text.end()) return std::nullopt;
  return number;
}

}  // namespace

void Variable::split_range(std::int64_t width) {
  left = std::max<std::int64_t>(width - 1, 0);
  const std::size_t open = name.rfind('[');
  if (open == std::string::npos || !name.ends_with(']')) return;
  const std::string range = name.substr(open + 1, name.size() - open - 2);
  const std::size_t colon = range.find(':');
  const auto first = bit_index(range.substr(0, colon));
  const auto last = colon == std::string::npos ? first : bit_index(range.substr(colon + 1));
  if (!first || !last || (width != 0 && std::abs(*first - *last) + 1 != width)) return;
  left = *first;
  right = *last;
  indexed = true;
  name.resize(open);
}

std::int64_t Variable::bits() const { return std::abs(left - right) + 1; }

std::string Variable::title() const {
  if (left != right) return fmt::format("{}[{}:{}]", path(), left, right);
  return indexed ? fmt::format("{}[{}]", path(), left) : path();
}

}  // namespace phic::formats
