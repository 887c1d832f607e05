#include "compiler/capture/vcd_values.hpp"

#include <algorithm>

#include <fmt/core.h>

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

std::optional<Ticks> vcd_time(std::string_view digits) {
  constexpr std::size_t most_digits = 19;
  while (digits.size() > most_digits && digits.starts_with('0')) digits.remove_prefix(1);
  std::uint64_t time = 0;
  for (const char c : digits) {
    const auto digit = static_cast<unsigned char>(c - '0');
    if (digit > 9) return std::nullopt;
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
    cut_off_ = tokens_.next().empty();
  } else if (kind == '$') {
    take_keyword(token);
  } else {
    tokens_.fail(fmt::format("expected a time or a value, but found {}", quoted_token(token)));
  }
}

// The values that were given since the last time have now lasted for a while.
inline void VcdValues::take_time(std::string_view token, std::vector<LineInterval>& intervals) {
  const std::optional<Ticks> time = vcd_time(token.substr(1));
  if (!time) tokens_.fail(fmt::format("{} is not a whole time below 9e18", quoted_token(token)));
  const ProbeSet& lines = probe_sets_.front();
  // Levels that are given before any time are those of time 0.
  const Ticks before = now_ ? *now_ : lines.unknown != lines.lines ? 0 : *time;
  now_ = time;
  if (*time == before) return;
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
  if (code.empty()) tokens_.fail(fmt::format("the value {} names no variable", quoted_token(bits)));
  for (const ProbedBit& probed : probed_bits_[static_cast<unsigned char>(code.front())]) {
    if (probed.code.size() != code.size() || (code.size() > 1 && probed.code != code)) continue;
    const VcdBit bit = vcd_bit_at(bits, probed.place);
    if (bit == VcdBit::invalid) tokens_.fail(fmt::format("{} is not a row of bits", quoted_token(bits)));
    const bool high = bit == (probed.inverted ? VcdBit::low : VcdBit::high);
    ProbeSet& probe_set = probe_sets_[probed.probe_set];
    probe_set.high = (probe_set.high & ~probed.line) | (high ? probed.line : 0);
    probe_set.unknown = (probe_set.unknown & ~probed.line) | (bit == VcdBit::unknown ? probed.line : 0);
  }
}

void VcdValues::take_vector(std::string_view bits) {
  vector_bits_ = bits;  // the next token may move the buffer
  const std::string_view code = tokens_.next();
  cut_off_ = code.empty();
  if (!cut_off_) take_value(vector_bits_, code);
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
      throw UsageError(
          fmt::format("in {}, {}", tokens_.name(),
                      ambiguous_line(design_.lines[line].name, sources_[line], ", which differ at " + when)));
    }
  }
}

// Values after the last time last for no time, and may be only some of those that changed together.
void VcdValues::finish(std::vector<LineInterval>& intervals) {
  finished_ = true;
  const std::string_view rest = tokens_.unfinished();
  // A time that has lost digits is earlier than the one before it.
  const bool is_time = rest.starts_with('#') && vcd_time(rest.substr(1)) > now_;
  if (is_time) take(rest, intervals);
  const bool closed = rest == "$end" || ((rest.empty() || is_time) && !in_block_);
  const bool hit_limit = now_ && limit_noted_at_ == now_;
  cut_off_ = cut_off_ || !closed || hit_limit || (header_.ends_with_time && !after_time_);
  if (open_) intervals.push_back(*open_);
}

}  // namespace phic::capture
