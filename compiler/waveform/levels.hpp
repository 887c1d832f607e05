#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>

namespace phic {
inline namespace waveform {

using Ticks = std::int64_t;
using PinId = std::uint8_t;     // index into Design::pins
using Level = std::uint8_t;     // index into Pin::levels, lowest first
using PinMask = std::uint64_t;  // bit n is pin n

inline constexpr std::size_t max_pins = 64;
inline constexpr std::size_t max_levels = 4;

constexpr PinMask mask_of(PinId pin) { return PinMask{1} << pin; }

// The level of every pin, as two bit planes.
struct Levels {
  PinMask ones = 0;
  PinMask twos = 0;

  Level operator[](PinId pin) const { return static_cast<Level>((ones >> pin & 1) | (twos >> pin & 1) << 1); }

  void set(PinId pin, Level level) {
    *this = overlaid(mask_of(pin), {PinMask{level & 1U} << pin, PinMask{level >> 1U & 1U} << pin});
  }

  // These levels, with `pins` taken from `other`.
  Levels overlaid(PinMask pins, Levels other) const {
    return {(ones & ~pins) | (other.ones & pins), (twos & ~pins) | (other.twos & pins)};
  }

  // Every other pin at its lowest level.
  Levels only(PinMask pins) const { return {ones & pins, twos & pins}; }
  PinMask differences(Levels other) const { return (ones ^ other.ones) | (twos ^ other.twos); }

  auto operator<=>(const Levels&) const = default;
};

}  // namespace waveform
}  // namespace phic
