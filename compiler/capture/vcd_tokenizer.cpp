#include "compiler/capture/vcd_tokenizer.hpp"

#include <cstring>

#include <fmt/core.h>

#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"

namespace phic::capture {

VcdTokenizer::VcdTokenizer(std::string name, formats::ByteSource source)
    : name_(std::move(name)),
      source_(std::move(source)),
      buffer_(limits::capture_line_bytes + limits::capture_read_bytes),
      next_(buffer_.data()),
      end_(next_),
      filled_(next_) {}

bool VcdTokenizer::refill() {
  char* const start = buffer_.data();
  const std::size_t kept = unfinished().size();
  if (kept > limits::capture_line_bytes) fail("a word is over 4 MB long, so this is no VCD file");
  std::memmove(start, end_, kept);
  const std::size_t added = source_(start + kept, limits::capture_read_bytes);
  next_ = start;
  filled_ = start + kept + added;
  end_ = filled_;
  while (end_ != start && !is_space(end_[-1])) --end_;
  return added > 0;
}

void VcdTokenizer::fail(std::string_view cause) const {
  throw UsageError(fmt::format("{}:{}: {}", name_, line_, cause));
}

}  // namespace phic::capture
