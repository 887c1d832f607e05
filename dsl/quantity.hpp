#pragma once

#include <string>
#include <string_view>

#include "dsl/rational.hpp"
#include "dsl/source.hpp"

namespace phic {

// Powers of the base units. A farad is a second per ohm.
struct Dimension {
  int second = 0;
  int volt = 0;
  int ohm = 0;
  int celsius = 0;
  int kelvin = 0;  // apart from celsius, since a sum of the two could be a temperature or a difference

  auto operator<=>(const Dimension&) const = default;
};

namespace dimension {
inline constexpr Dimension number{};
inline constexpr Dimension time{.second = 1};
inline constexpr Dimension frequency{.second = -1};
inline constexpr Dimension voltage{.volt = 1};
inline constexpr Dimension resistance{.ohm = 1};
inline constexpr Dimension capacitance{.second = 1, .ohm = -1};
inline constexpr Dimension temperature{.celsius = 1};
inline constexpr Dimension kelvin{.kelvin = 1};
}  // namespace dimension

inline constexpr double kelvin_at_zero_celsius = 273.15;

// An exact value in SI units.
struct Quantity {
  Rational value;
  Dimension dimension;
};

// "a time", "a voltage", "a plain number".
std::string describe(Dimension dimension);
// "s", "V"; empty for a plain number, and for a dimension that has no name.
std::string_view unit_symbol(Dimension dimension);

// Reads text such as "-7.5 V" or "1080 MHz / 11", which may use the built-in units but no names.
// Throws a DesignError at `span` if it is malformed or has another dimension.
Rational parse_quantity(std::string_view text, Dimension expected, Span span = {});

}  // namespace phic
