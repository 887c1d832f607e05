#include "compiler/formats/text_lines.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::formats {
namespace {

bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

std::optional<double> plain_number(std::string_view text) {
  constexpr double overload = 9.9e37;  // as SCPI instruments write it
  double number = 0;
  const auto [rest, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || rest != text.end() || std::isnan(number)) return std::nullopt;
  return std::abs(number) < overload ? number : std::copysign(HUGE_VAL, number);
}

void replace_first(std::string& text, std::string_view from, std::string_view to) {
  if (const std::size_t at = text.find(from); at != std::string::npos) text.replace(at, from.size(), to);
}

// "m" is always milli.
std::optional<double> small_unit(std::string_view text, std::initializer_list<std::string_view> names) {
  constexpr std::array<std::pair<std::string_view, double>, 13> prefixes{{{"", 1},
                                                                          {"m", 1e-3},
                                                                          {"milli", 1e-3},
                                                                          {"u", 1e-6},
                                                                          {"µ", 1e-6},
                                                                          {"μ", 1e-6},
                                                                          {"\xb5", 1e-6},
                                                                          {"micro", 1e-6},
                                                                          {"n", 1e-9},
                                                                          {"nano", 1e-9},
                                                                          {"p", 1e-12},
                                                                          {"pico", 1e-12},
                                                                          {"f", 1e-15}}};
  const std::string lower = to_lower(text);
  for (const auto& [prefix, scale] : prefixes) {
    if (lower.starts_with(prefix) &&
        std::ranges::count(names, std::string_view(lower).substr(prefix.size())) > 0)
      return scale;
  }
  return std::nullopt;
}

}  // namespace

TextLines::TextLines(std::string name, ByteSource source, char end)
    : name_(std::move(name)), source_(std::move(source)), end_(end) {}

bool TextLines::refill() {
  buffer_.erase(0, at_);
  at_ = 0;
  const std::size_t kept = buffer_.size();
  if (kept > limits::capture_line_bytes) {
    ++line_;
    fail("this line is over 4 MB long, so the file is no table of samples");
  }
  buffer_.resize(kept + limits::capture_read_bytes);
  buffer_.resize(kept + source_(buffer_.data() + kept, limits::capture_read_bytes));
  return buffer_.size() > kept;
}

std::optional<std::string_view> TextLines::next() {
  std::size_t end = buffer_.find(end_, at_);
  while (end == std::string::npos && refill()) end = buffer_.find(end_);
  if (end == std::string::npos) {
    if (at_ == buffer_.size()) return std::nullopt;
    is_unfinished_ = true;
    end = buffer_.size();
  }
  std::string_view line(buffer_.data() + at_, end - at_);
  at_ = std::min(end + 1, buffer_.size());
  ++line_;
  if (line.ends_with('\r')) line.remove_suffix(1);
  return line;
}

std::string_view TextLines::take(std::size_t bytes) {
  while (buffer_.size() - at_ < bytes) {
    if (!refill()) break;
  }
  const std::string_view taken = std::string_view(buffer_).substr(at_, bytes);
  at_ += taken.size();
  return taken;
}

void TextLines::fail(std::string_view cause) const {
  throw UsageError(fmt::format("{}:{}: {}", name_, line_, cause));
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

void split_cells(std::string_view line, char separator, Cells& cells, std::size_t most) {
  cells.clear();
  const char* at = line.data();
  const char* const end = at + line.size();
  const auto parts = [&](char c) { return c == separator || (separator == ' ' && c == '\t'); };
  while (cells.size() < most) {
    while (at != end && (*at == ' ' || (*at == '\t' && separator != '\t'))) ++at;
    if (at == end && separator == ' ') return;
    const bool is_quoted = at != end && *at == '"';
    const char* const begin = is_quoted ? at + 1 : at;
    const char* const closing = is_quoted ? std::find(begin, end, '"') : at;
    at = closing;
    while (at != end && !parts(*at)) ++at;
    cells.push_back(trimmed({begin, static_cast<std::size_t>((is_quoted ? closing : at) - begin)}));
    if (at == end) return;
    ++at;
  }
}

std::optional<double> parse_number(std::string_view text) {
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '9') return text[0] - '0';
  if (text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.size() > limits::number_bytes) return std::nullopt;
  if (const std::optional<double> number = plain_number(text)) return number;
  std::string usual(text);
  replace_first(usual, ",", ".");
  replace_first(usual, "−", "-");
  replace_first(usual, "∞", "inf");
  replace_first(usual, "\u00a0", "");
  return plain_number(usual);
}

std::optional<double> time_unit(std::string_view text) {
  return small_unit(text, {"s", "sec", "second", "seconds"});
}

std::optional<double> volt_unit(std::string_view text) { return small_unit(text, {"v", "volt", "volts"}); }

std::optional<double> frequency_unit(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 4> prefixes{
      {{"", 1}, {"k", 1e3}, {"m", 1e6}, {"g", 1e9}}};
  const std::string lower = to_lower(text);
  for (const auto& [prefix, scale] : prefixes) {
    const std::string_view rest = std::string_view(lower).substr(std::min(prefix.size(), lower.size()));
    if (lower.starts_with(prefix) && (rest == "hz" || rest == "s/s" || rest == "sa/s")) return scale;
  }
  return std::nullopt;
}

std::optional<double> parse_measure(std::string_view text, std::optional<double> (*unit)(std::string_view)) {
  text = trimmed(text);
  const std::size_t digits = text.find_last_of("0123456789") + 1;
  const std::optional<double> number = parse_number(text.substr(0, digits));
  const std::optional<double> scale = digits == text.size() ? 1 : unit(trimmed(text.substr(digits)));
  if (!number || !scale || !(*number > 0) || !std::isfinite(*number)) return std::nullopt;
  return *number * *scale;
}

}  // namespace phic::formats
