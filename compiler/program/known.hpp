#pragma once

#include <cstdint>

#include "compiler/design/design.hpp"

// Constant propagation: what the compiler knows of the outputs at some point of the waveform.
namespace phic::program {

template <typename Values>
struct Known {
  Values values{};            // 0 where unknown
  std::uint64_t unknown = 0;  // the outputs whose value depends on what played before

  // What holds where two paths meet, whichever was taken.
  Known or_else(const Known& other) const {
    const std::uint64_t either = unknown | other.unknown | differences(values, other.values);
    return {only(values, ~either), either};
  }
  auto operator<=>(const Known&) const = default;

 private:
  static std::uint64_t differences(Word a, Word b) { return a ^ b; }
  static std::uint64_t differences(Levels a, Levels b) { return a.differences(b); }
  static Word only(Word word, Word lines) { return word & lines; }
  static Levels only(Levels levels, PinMask pins) { return levels.only(pins); }
};

// These differ for a pin with several lines: one line can be known while the pin's level is not.
using KnownLines = Known<Word>;
using KnownLevels = Known<Levels>;

}  // namespace phic::program
