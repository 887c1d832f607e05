#include "backends/vcd/pattern_printer.hpp"

#include <charconv>
#include <cstring>

#include "backends/limits.hpp"

namespace phic::vcd {
namespace {

constexpr std::size_t longest_timestamp = 24;
constexpr std::uint32_t quad_span = 10'000;
constexpr std::uint32_t tail_span = quad_span * quad_span;
constexpr std::size_t tail_digits = 8;

// "0000" to "9999".
constexpr auto digit_quads = [] {
  std::array<char, std::size_t{4} * quad_span> digits{};
  for (std::size_t number = 0; number < quad_span; ++number) {
    for (std::size_t place = 4, left = number; place-- > 0; left /= 10) {
      digits[4 * number + place] = static_cast<char>('0' + left % 10);
    }
  }
  return digits;
}();

char* print_timestamp_tail(char* out, std::uint32_t tail) {
  std::memcpy(out, &digit_quads[std::size_t{4} * (tail / quad_span)], 4);
  std::memcpy(out + 4, &digit_quads[std::size_t{4} * (tail % quad_span)], 4);
  return out + tail_digits;
}

}  // namespace

void VcdPattern::add(const TimeBase::Exact& offset, std::string_view values) {
  changes_.push_back({offset.rest, offset.whole, static_cast<std::uint32_t>(text_.size()),
                      static_cast<std::uint32_t>(values.size() + 1)});
  text_ += '\n';
  text_ += values;
  text_.resize((text_.size() + block - 1) / block * block);
}

PatternPrinter::PatternPrinter(const TimeBase& base, Ticks first_tick, const Sink& sink)
    : base_(base), sink_(sink), now_(base.start_of(first_tick)), buffer_(limits::vcd_buffer_bytes) {}

void PatternPrinter::print(const VcdPattern& pattern, std::int64_t times) {
  const std::size_t room = pattern.text_.size() + pattern.changes_.size() * longest_timestamp;
  if (buffer_.size() < room) buffer_.resize(room);
  for (; times > 0; --times) {
    if (buffer_.size() - used_ < room) flush();
    print_once(pattern);
    now_ = base_.sum(now_, pattern.length_);
  }
}

// Members are read into locals, since the compiler must assume that any store to `out` changes them.
void PatternPrinter::print_once(const VcdPattern& pattern) {
  const Timestamp start = now_.whole;
  const TimeBase::Remainder carries_from = base_.divisor() - now_.rest;
  const char* const texts = pattern.text_.data();
  char* out = buffer_.data() + used_;
  for (const VcdPattern::Change change : pattern.changes_) {
    const Timestamp time = start + change.whole + (change.rest >= carries_from ? 1 : 0);
    if (time < prefix_.until) [[likely]] {
      const auto tail = static_cast<std::uint32_t>(time - prefix_.value);
      const std::size_t prefix_size = prefix_.size;
      std::memcpy(out, prefix_.text.data(), VcdPattern::block);
      out = print_timestamp_tail(out + prefix_size, tail);
    } else {
      out = print_with_new_prefix(out, time);
    }
    const char* const text = texts + change.text_begin;
    std::memcpy(out, text, VcdPattern::block);
    if (change.text_size > VcdPattern::block) [[unlikely]] {
      std::memcpy(out, text, change.text_size);
    }
    out += change.text_size;
  }
  used_ = static_cast<std::size_t>(out - buffer_.data());
}

char* PatternPrinter::print_with_new_prefix(char* out, Timestamp time) {
  *out = '#';
  char* const end = std::to_chars(out + 1, out + longest_timestamp, time).ptr;
  if (time >= tail_span) {
    prefix_.value = time - time % tail_span;
    prefix_.until = prefix_.value + tail_span;
    prefix_.size = static_cast<std::size_t>(end - out) - tail_digits;
    std::memcpy(prefix_.text.data(), out, prefix_.size);
  }
  return end;
}

void PatternPrinter::flush() {
  if (used_ > 0) sink_({buffer_.data(), used_});
  used_ = 0;
}

}  // namespace phic::vcd
