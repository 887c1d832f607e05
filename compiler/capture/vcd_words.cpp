#include "compiler/capture/vcd_words.hpp"

#include <cstring>

#include <fmt/core.h>

#include "dsl/diagnostic.hpp"

namespace phic::capture {
namespace {

constexpr std::size_t longest_vcd_word = std::size_t{4} << 20U;
constexpr std::size_t vcd_read_size = std::size_t{128} << 10U;  // small enough to stay in the cache

}  // namespace

VcdWords::VcdWords(std::string name, ByteSource source)
    : name_(std::move(name)),
      source_(std::move(source)),
      buffer_(longest_vcd_word + vcd_read_size),
      next_(buffer_.data()),
      end_(next_),
      filled_(next_) {}

bool VcdWords::refill() {
  char* const start = buffer_.data();
  const std::size_t kept = unfinished().size();
  if (kept > longest_vcd_word) fail("a word is over 4 MB long, so this is no VCD file");
  std::memmove(start, end_, kept);
  const std::size_t added = source_(start + kept, vcd_read_size);
  next_ = start;
  filled_ = start + kept + added;
  end_ = filled_;
  while (end_ != start && !is_space(end_[-1])) --end_;
  return added > 0;
}

void VcdWords::fail(std::string_view cause) const {
  throw UsageError(fmt::format("{}:{}: {}", name_, line_, cause));
}

std::string quoted_word(std::string_view word) {
  constexpr std::size_t longest_shown = 40;
  return fmt::format("'{}{}'", word.substr(0, longest_shown), word.size() > longest_shown ? "..." : "");
}

}  // namespace phic::capture
