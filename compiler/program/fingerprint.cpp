#include "compiler/program/fingerprint.hpp"

#include <algorithm>
#include <bit>
#include <optional>

namespace phic::program {
namespace {

constexpr std::uint64_t fingerprint_prime = (std::uint64_t{1} << 61) - 1;
constexpr std::uint64_t tick_weight = 0x1234'5678'9ABC'DEF7;  // each tick weighs this much more than the last

constexpr std::uint64_t add_modulo(std::uint64_t a, std::uint64_t b) { return (a + b) % fingerprint_prime; }

constexpr std::uint64_t multiply_modulo(std::uint64_t a, std::uint64_t b) {
  const Int128 product = Int128{a} * b;
  return add_modulo(static_cast<std::uint64_t>(product >> 61),
                    static_cast<std::uint64_t>(product) & fingerprint_prime);
}

// Arbitrary, and unrelated to each other and to the ticks' weights.
constexpr std::array<std::uint64_t, 64> line_weights = [] {
  std::array<std::uint64_t, 64> weights{};
  std::uint64_t weight = 0x0FED'CBA9'8765'4321;
  for (std::uint64_t& each : weights) each = weight = add_modulo(multiply_modulo(weight, weight), 1);
  return weights;
}();

unsigned lowest_line(Word lines) { return static_cast<unsigned>(std::countr_zero(lines)); }

std::uint64_t weight_of(Word word) {
  std::uint64_t sum = 0;
  for (; word != 0; word &= word - 1) sum = add_modulo(sum, line_weights[lowest_line(word)]);
  return sum;
}

// By how many ticks, up to `most`, `early` must be delayed to give `late`.
std::optional<Ticks> delay_between(std::uint64_t early, std::uint64_t late, Ticks most) {
  for (Ticks delay = 0; delay <= most; ++delay, early = multiply_modulo(early, tick_weight)) {
    if (early == late) return delay;
  }
  return std::nullopt;
}

}  // namespace

Fingerprint::Fingerprint(const State& state) : inherited_(state.keep), keep_(state.keep), exit_(state.word) {
  // The ticks' weights are a geometric series, summed by doubling.
  std::uint64_t series = 0;
  for (auto bit = std::bit_floor(static_cast<std::uint64_t>(state.ticks)); bit != 0; bit >>= 1) {
    series = multiply_modulo(series, add_modulo(scale_, 1));
    scale_ = multiply_modulo(scale_, scale_);
    if ((static_cast<std::uint64_t>(state.ticks) & bit) == 0) continue;
    series = add_modulo(series, scale_);
    scale_ = multiply_modulo(scale_, tick_weight);
  }
  for (Word lines = state.word; lines != 0; lines &= lines - 1) {
    sum_ = add_modulo(sum_, multiply_modulo(series, line_weights[lowest_line(lines)]));
  }
  for (Word lines = state.keep; lines != 0; lines &= lines - 1) {
    kept_[lowest_line(lines)] = multiply_modulo(series, line_weights[lowest_line(lines)]);
  }
}

std::uint64_t Fingerprint::sum_from(Word entry) const {
  std::uint64_t sum = sum_;
  for (Word lines = entry & inherited_; lines != 0; lines &= lines - 1) {
    sum = add_modulo(sum, kept_[lowest_line(lines)]);
  }
  return sum;
}

Fingerprint Fingerprint::then(const Fingerprint& next) const {
  Fingerprint both = *this;
  both.scale_ = multiply_modulo(scale_, next.scale_);
  both.sum_ = add_modulo(sum_, multiply_modulo(scale_, next.sum_from(exit_)));
  for (Word lines = keep_ & next.inherited_; lines != 0; lines &= lines - 1) {
    const unsigned line = lowest_line(lines);
    both.kept_[line] = add_modulo(kept_[line], multiply_modulo(scale_, next.kept_[line]));
  }
  both.inherited_ |= keep_ & next.inherited_;
  both.keep_ &= next.keep_;
  both.exit_ = next.after(exit_);
  return both;
}

Fingerprint Fingerprint::repeated(std::int64_t times) const {
  Fingerprint whole;
  for (Fingerprint power = *this; times > 0; times /= 2, power = power.then(power)) {
    if (times % 2 == 1) whole = whole.then(power);
  }
  return whole;
}

bool Fingerprint::plays_like(const Fingerprint& other, Word entry) const {
  return scale_ == other.scale_ && sum_from(entry) == other.sum_from(entry) &&
         after(entry) == other.after(entry);
}

// The same polynomial over the change at each tick, to which a hold at either end adds nothing.
std::uint64_t Fingerprint::edge_sum_from(Word entry) const {
  const std::uint64_t changes = multiply_modulo(sum_from(entry), fingerprint_prime + 1 - tick_weight);
  return add_modulo(add_modulo(changes, fingerprint_prime - weight_of(entry)),
                    multiply_modulo(scale_, weight_of(after(entry))));
}

bool Fingerprint::plays_padded(const Fingerprint& other, Word entry, Ticks most_before,
                               Ticks most_in_all) const {
  const std::optional<Ticks> padding = delay_between(other.scale_, scale_, most_in_all);
  return padding && after(entry) == other.after(entry) &&
         delay_between(other.edge_sum_from(entry), edge_sum_from(entry), std::min(*padding, most_before));
}

}  // namespace phic::program
