#pragma once

#include <array>
#include <cstdint>

#include "compiler/program/program.hpp"

namespace phic::program {

// A hash of the word at every tick of a waveform. It does not depend on how the waveform was put together,
// and a long one is as quick to hash as a short one. It is a polynomial over the ticks, modulo the prime 2^61
// - 1.
class Fingerprint {
 public:
  Fingerprint() = default;  // of no ticks
  explicit Fingerprint(const State& state);

  Fingerprint then(const Fingerprint& next) const;
  Fingerprint repeated(std::int64_t times) const;

  // Whether both play the same ticks when the lines start at `entry`.
  bool plays_like(const Fingerprint& other, Word entry) const;
  // Whether it plays `other` from `entry`, apart from a hold before and a hold after.
  bool plays_padded(const Fingerprint& other, Word entry, Ticks most_before, Ticks most_in_all) const;
  // Whether it plays the same ticks from either entry.
  bool plays_alike_from(Word entry, Word other) const { return ((entry ^ other) & inherited_) == 0; }
  Word after(Word entry) const { return (entry & keep_) | exit_; }

 private:
  std::uint64_t sum_from(Word entry) const;
  std::uint64_t edge_sum_from(Word entry) const;

  std::uint64_t scale_ = 1;               // the weight of the tick after the last
  std::uint64_t sum_ = 0;                 // if all lines start at 0
  std::array<std::uint64_t, 64> kept_{};  // what each line adds by starting at 1
  Word inherited_ = 0;                    // the lines that add something
  Word keep_ = ~Word{0};                  // the lines that are never set
  Word exit_ = 0;                         // where the others end
};

}  // namespace phic::program
