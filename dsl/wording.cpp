#include "dsl/wording.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "dsl/limits.hpp"

namespace phic {
namespace {

std::string significant(double value, int digits) {
  if (value == 0) return "0";
  const int decimals = digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value))));
  if (decimals > 12 || decimals < -12) return fmt::format("{:.{}g}", value, digits);
  std::string text = fmt::format("{:.{}f}", value, std::max(decimals, 0));
  if (decimals > 0) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return text;
}

// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

std::string shift_letters(std::string_view text, char from, char to) {
  std::string result(text);
  for (char& c : result) {
    if (c >= from && c < from + 26) c = static_cast<char>(c - from + to);
  }
  return result;
}

}  // namespace

std::string format_si(double value, std::string_view unit, int digits) {
  if (!std::isfinite(value)) return "unbounded";
  if (unit.empty()) return significant(value, digits);
  if (unit == "%" || unit == "1") return significant(value * 100, digits) + " %";
  static constexpr std::array prefixes{"p", "n", "u", "m", "", "k", "M", "G"};
  // Rounded first, so that 999.96 ns becomes 1 us.
  const double size = std::abs(value) * (1 + 0.5 * std::pow(10, -digits));
  int power = size == 0 ? 0 : std::clamp(static_cast<int>(std::floor(std::log10(size) / 3)), -4, 3);
  if (unit == "s") power = std::min(power, 0);
  if (unit == "°C" || unit == "K" || (unit == "V" && size >= 0.01)) power = 0;
  return fmt::format("{} {}{}", significant(value / std::pow(1000, power), digits),
                     *(prefixes.begin() + power + 4), unit);
}

std::string count_of(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string join_words(const std::vector<std::string>& words, std::string_view conjunction) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? fmt::format(" {} ", conjunction) : ", ";
    text += words[i];
  }
  return text;
}

std::optional<std::string> closest_name(std::string_view name, const std::vector<std::string>& candidates) {
  if (name.size() > limits::suggested_name_bytes) return std::nullopt;
  const std::string wanted = to_lower(name);
  std::optional<std::string> best;
  std::size_t to_beat = std::max<std::size_t>(name.size() / 3, 1) + 1;
  for (const std::string& candidate : candidates) {
    if (candidate.size() >= name.size() + to_beat) continue;
    const std::size_t distance = edit_distance(wanted, to_lower(candidate));
    if (distance < to_beat && distance < name.size()) {
      to_beat = distance;
      best = candidate;
    }
  }
  return best;
}

std::string unknown_choice(std::string_view noun, std::string_view given,
                           const std::vector<std::string>& choices) {
  std::string message = fmt::format("there is no {} '{}'", noun, given);
  if (const auto close = closest_name(given, choices)) {
    message += fmt::format("; did you mean '{}'?", *close);
  } else if (!choices.empty()) {
    message += "; choose " + join_words(choices, "or");
  }
  return message;
}

std::string to_lower(std::string_view text) { return shift_letters(text, 'A', 'a'); }
std::string to_upper(std::string_view text) { return shift_letters(text, 'a', 'A'); }

std::size_t count_code_points(std::string_view utf8) {
  return static_cast<std::size_t>(std::ranges::count_if(utf8, [](char c) { return (c & 0xC0) != 0x80; }));
}

}  // namespace phic
