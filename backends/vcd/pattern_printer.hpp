#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "backends/sink.hpp"
#include "backends/vcd/time_base.hpp"

namespace phic::vcd {

// The changes of a short piece of waveform, as text that lacks only its timestamps.
class VcdPattern {
 public:
  explicit VcdPattern(const TimeBase::Exact& length) : length_(length) {}

  void add(const TimeBase::Exact& offset, std::string_view values);
  std::size_t memory() const { return sizeof(VcdPattern) + changes_.size() * sizeof(Change) + text_.size(); }

 private:
  friend class PatternPrinter;

  // Text is copied in whole blocks, which is quicker than minding its length.
  static constexpr std::size_t block = 16;

  struct Change {
    TimeBase::Remainder rest;
    Timestamp whole;
    std::uint32_t text_begin;
    std::uint32_t text_size;
  };

  TimeBase::Exact length_;
  std::vector<Change> changes_;
  std::string text_;
};

// Prints patterns one after another. This is where a large file's time goes.
class PatternPrinter {
 public:
  PatternPrinter(const TimeBase& base, Ticks first_tick, const Sink& sink);

  void print(const VcdPattern& pattern, std::int64_t times);
  void skip(Ticks ticks) { now_ = base_.sum(now_, base_.length(ticks)); }
  void flush();

 private:
  // The leading digits of a timestamp seldom change, so they are kept as text.
  struct Prefix {
    Timestamp value = 0;
    Timestamp until = 0;
    std::array<char, VcdPattern::block> text{};
    std::size_t size = 0;
  };

  void print_once(const VcdPattern& pattern);
  char* print_with_new_prefix(char* out, Timestamp time);

  const TimeBase& base_;
  const Sink& sink_;
  TimeBase::Exact now_;
  Prefix prefix_;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
};

}  // namespace phic::vcd
