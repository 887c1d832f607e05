#include "compiler/capture/vcd_values.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include <fmt/core.h>

#include "compiler/formats/text_lines.hpp"
#include "compiler/limits.hpp"
#include "dsl/diagnostic.hpp"
#include "dsl/wording.hpp"

namespace phic::capture {
namespace {

enum class VcdBit : std::uint8_t { invalid, low, high, unknown };

// With the weak and undefined values of VHDL's std_logic.
constexpr auto vcd_bits = [] {
  std::array<VcdBit, 256> bits{};
  for (const char c : std::string_view("0Ll")) bits[static_cast<unsigned char>(c)] = VcdBit::low;
  for (const char c : std::string_view("1Hh")) bits[static_cast<unsigned char>(c)] = VcdBit::high;
  for (const char c : std::string_view("xXzZuUwW-")) bits[static_cast<unsigned char>(c)] = VcdBit::unknown;
  return bits;
}();

VcdBit vcd_bit(char c) { return vcd_bits[static_cast<unsigned char>(c)]; }

// A short value is padded on the left with zeros, or with its first bit if that is unknown.
VcdBit vcd_bit_at(std::string_view bits, std::size_t place) {
  if (place < bits.size()) return vcd_bit(bits[bits.size() - 1 - place]);
  return bits.empty() || vcd_bit(bits.front()) == VcdBit::unknown ? VcdBit::unknown : VcdBit::low;
}

// Some writers print their times as floating-point numbers.
std::optional<Ticks> fractional_time(std::string_view text) {
  const double time = formats::parse_number(text).value_or(-1);
  return time >= 0 && time <= static_cast<double>(limits::capture_time)
             ? std::optional<Ticks>(std::llround(time))
             : std::nullopt;
}

// In one word: neighbours are joined into pairs, those into fours, and those into the whole.
std::optional<std::uint64_t> eight_digits(const char* text) {
  constexpr std::uint64_t each_byte = 0x0101010101010101;
  if constexpr (std::endian::native != std::endian::little) return std::nullopt;
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  word ^= '0' * each_byte;
  if (((word | (word + 6 * each_byte)) & 0xf0 * each_byte) != 0) return std::nullopt;
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return (word * 10'000 + (word >> 32)) & 0xffffffff;
}

inline std::optional<Ticks> vcd_time(std::string_view digits) {
  constexpr std::size_t most_digits = 19;
  while (digits.size() > most_digits && digits.starts_with('0')) digits.remove_prefix(1);
  const std::optional<std::uint64_t> first = digits.size() >= 8 ? eight_digits(digits.data()) : std::nullopt;
  std::uint64_t time = first.value_or(0);
  for (const char c : digits.substr(first ? 8 : 0)) {
    const auto digit = static_cast<unsigned char>(c - '0');
    if (digit > 9) return fractional_time(digits);
    time = time * 10 + digit;
  }
  if (digits.empty() || digits.size() > most_digits || time > limits::capture_time) return std::nullopt;
  return static_cast<Ticks>(time);
}

}  // namespace

VcdValues::VcdValues(VcdTokenizer& tokens, const VcdHeader& header, const Design& design,
                     std::vector<LineSource> sources)
    : tokens_(tokens), header_(header), design_(design), sources_(std::move(sources)), probe_sets_(1) {
  for (std::size_t line = 0; line < sources_.size(); ++line) add_probes(design.lines[line], sources_[line]);
}

void VcdValues::add_probes(const Line& line, const LineSource& source) {
  const Word mask = Word{1} << line.bit;
  probe_sets_.resize(std::max(probe_sets_.size(), source.probes.size()));
  for (std::size_t probe_set = 0; probe_set < source.probes.size(); ++probe_set) {
    const Probe& probe = source.probes[probe_set];
    probe_sets_[probe_set].lines |= mask;
    probe_sets_[probe_set].unknown |= mask;
    probed_bits_.at(static_cast<unsigned char>(probe.code.front()))
        .push_back({probe.code, probe.place, probe_set, mask, source.inverted});
  }
}

void VcdValues::read(std::vector<LineInterval>& intervals) {
  intervals.clear();
  while (!finished_ && intervals.size() < limits::capture_batch_intervals) {
    const std::string_view token = tokens_.next();
    if (token.empty()) {
      finish(intervals);
    } else {
      take(token, intervals);
    }
  }
}

inline void VcdValues::take(std::string_view token, std::vector<LineInterval>& intervals) {
  const char kind = token.front();
  after_time_ = kind == '#';
  if (kind == '#') {
    take_time(token, intervals);
  } else if (vcd_bit(kind) != VcdBit::invalid) {
    take_value(token.substr(0, 1), token.substr(1));
  } else if (kind == 'b' || kind == 'B') {
    take_vector(token.substr(1));
  } else if (kind == 'r' || kind == 'R' || kind == 's' || kind == 'S') {
    vector_bits_.clear();
    awaits_code_ = tokens_.next().empty();
  } else if (kind == '$') {
    take_keyword(token);
  } else {
    tokens_.fail(fmt::format("expected a time or a value, but found {}", formats::quoted_token(token)));
  }
}

// The values that were given since the last time have now lasted for a while.
inline void VcdValues::take_time(std::string_view token, std::vector<LineInterval>& intervals) {
  const std::optional<Ticks> time = vcd_time(token.substr(1));
  if (!time) tokens_.fail(fmt::format("{} is not a whole time below 9e18", formats::quoted_token(token)));
  const ProbeSet& lines = probe_sets_.front();
  // Levels that are given before any time are those of time 0.
  const Ticks before = now_ ? *now_ : lines.unknown != lines.lines ? 0 : *time;
  // Some writers never close $dumpvars, and some round their times this way and that.
  in_block_ = false;
  now_ = std::max(*time, before);
  if (*time == before || *time + 1 == before) return;
  if (*time < before) tokens_.fail(fmt::format("the time goes back from #{} to #{}", before, *time));

  if (probe_sets_.size() > 1) require_agreement(before);
  if (open_ && open_->high == lines.high && open_->unknown == lines.unknown &&
      open_->recorded == recording_) {
    open_->to = *time;
    return;
  }
  if (open_) intervals.push_back(*open_);
  open_ = {before, *time, lines.high, lines.unknown, recording_};
}

inline void VcdValues::take_value(std::string_view bits, std::string_view code) {
  if (code.empty()) tokens_.fail(fmt::format("the value {} names no variable", formats::quoted_token(bits)));
  for (const ProbedBit& probed : probed_bits_[static_cast<unsigned char>(code.front())]) {
    if (probed.code.size() != code.size() || (code.size() > 1 && probed.code != code)) continue;
    const VcdBit bit = vcd_bit_at(bits, probed.place);
    if (bit == VcdBit::invalid)
      tokens_.fail(fmt::format("{} is not a row of bits", formats::quoted_token(bits)));
    const bool high = bit == (probed.inverted ? VcdBit::low : VcdBit::high);
    ProbeSet& probe_set = probe_sets_[probed.probe_set];
    probe_set.high = (probe_set.high & ~probed.line) | (high ? probed.line : 0);
    probe_set.unknown = (probe_set.unknown & ~probed.line) | (bit == VcdBit::unknown ? probed.line : 0);
  }
}

void VcdValues::take_vector(std::string_view bits) {
  vector_bits_ = bits;  // the next token may move the buffer
  const std::string_view code = tokens_.next();
  awaits_code_ = code.empty();
  if (!awaits_code_) take_value(vector_bits_, code);
}

void VcdValues::take_keyword(std::string_view keyword) {
  if (keyword == "$dumpoff" || keyword == "$dumpon") recording_ = keyword == "$dumpon";
  in_block_ = keyword != "$end";
  if (!in_block_ || keyword.starts_with("$dump")) return;
  // A comment, or what some writer added to the format.
  std::string_view token = tokens_.next();
  for (; !token.empty() && token != "$end"; token = tokens_.next()) {
    if (token == "limit") limit_noted_at_ = now_;
  }
  in_block_ = token.empty();
}

void VcdValues::require_agreement(Ticks time) const {
  const ProbeSet& first = probe_sets_.front();
  for (const ProbeSet& probe_set : probe_sets_) {
    const Word differing =
        ((probe_set.high ^ first.high) | (probe_set.unknown ^ first.unknown)) & probe_set.lines;
    for (std::size_t line = 0; differing != 0 && line < design_.lines.size(); ++line) {
      if ((differing >> design_.lines[line].bit & 1) == 0) continue;
      const std::string when = format_si(static_cast<double>(time) * header_.unit, "s", 6);
      throw UsageError(fmt::format("in {}, {}", tokens_.name(),
                                   ambiguous_line(sources_[line], ", which differ at " + when)));
    }
  }
}

// A file need not end with a newline. False if the word may have lost its end.
bool VcdValues::take_last_word(std::string_view word, std::vector<LineInterval>& intervals) {
  if (awaits_code_) {
    if (word.size() < header_.longest_code) return false;
    if (!vector_bits_.empty()) take_value(vector_bits_, word);
    return true;
  }
  if (word.empty()) return true;
  // A time that has lost digits is earlier than the one before it.
  const bool is_whole = word.front() == '#' ? vcd_time(word.substr(1)) > now_
                                            : word == "$end" || (vcd_bit(word.front()) != VcdBit::invalid &&
                                                                 word.size() > header_.longest_code);
  if (is_whole) take(word, intervals);
  return is_whole;
}

// In a file that is cut off, the values after the last time may be only some of those that changed together.
void VcdValues::finish(std::vector<LineInterval>& intervals) {
  finished_ = true;
  const bool is_whole = take_last_word(tokens_.unfinished(), intervals) && !in_block_;
  const bool hit_limit = now_ && limit_noted_at_ == now_;
  cut_off_ = !is_whole || hit_limit || (header_.ends_with_time && !after_time_);
  if (!open_) return;
  intervals.push_back(*open_);
  const ProbeSet& lines = probe_sets_.front();
  if (!cut_off_ && lines.high != open_->high)
    intervals.push_back({open_->to, open_->to, lines.high, lines.unknown, recording_});
}

}  // namespace phic::capture
