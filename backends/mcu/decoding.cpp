#include "backends/mcu/decoding.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <stdexcept>

#include <fmt/core.h>

namespace phic::mcu {

void require(bool holds, std::string_view fault) {
  if (!holds) throw std::logic_error(fmt::format("in the generated code, {}, so nothing was written", fault));
}

const std::string& bytes_of(const std::vector<OutputFile>& files, const std::string& name) {
  const auto file = std::ranges::find(files, name, &OutputFile::name);
  require(file != files.end(), "a file is missing");
  return file->bytes;
}

void TextReader::skip_spaces() {
  while (!rest_.empty() && (rest_.front() == ' ' || rest_.front() == '\n')) rest_.remove_prefix(1);
}

bool TextReader::at_end() {
  skip_spaces();
  return rest_.empty();
}

bool TextReader::take(std::string_view text) {
  skip_spaces();
  if (!rest_.starts_with(text)) return false;
  rest_.remove_prefix(text.size());
  return true;
}

void TextReader::expect(std::string_view text) {
  if (!take(text)) require(false, fmt::format("'{}' is missing", text));
}

TextReader& TextReader::skip_past(std::string_view text) {
  const std::size_t found = rest_.find(text);
  if (found == std::string_view::npos) require(false, fmt::format("'{}' is missing", text));
  rest_.remove_prefix(found + text.size());
  return *this;
}

std::string_view TextReader::word() {
  skip_spaces();
  const auto is_inside = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '.'; };
  const std::string_view found(rest_.begin(), std::ranges::find_if_not(rest_, is_inside));
  rest_.remove_prefix(found.size());
  return found;
}

std::int64_t TextReader::number() {
  const int base = take("0x") ? 16 : 10;
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value, base);
  require(error == std::errc{}, "a number is missing");
  rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
  while (rest_.starts_with('U') || rest_.starts_with('L')) rest_.remove_prefix(1);
  take(",");
  return value;
}

std::size_t TextReader::index() {
  const std::int64_t value = number();
  require(value >= 0, "an index is negative");
  return static_cast<std::size_t>(value);
}

std::string_view TextReader::line() {
  skip_spaces();
  const std::string_view found = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(found.size());
  return found;
}

void TriggerModel::arm(std::size_t trigger) {
  require(trigger < passes_.size(), "a trigger does not exist");
  polls_left_[trigger].push_back(passes_[trigger]);
}

bool TriggerModel::poll(std::size_t trigger) {
  std::vector<std::int64_t>& left = armings(trigger);
  if (--left.back() > 0) return false;
  left.pop_back();
  return true;
}

std::int64_t TriggerModel::poll_until_seen(std::size_t trigger) {
  std::vector<std::int64_t>& left = armings(trigger);
  const std::int64_t polls = left.back();
  left.pop_back();
  return polls;
}

std::vector<std::int64_t>& TriggerModel::armings(std::size_t trigger) {
  require(trigger < passes_.size() && !polls_left_[trigger].empty(), "a trigger is polled but not armed");
  return polls_left_[trigger];
}

}  // namespace phic::mcu
