#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace phic {

__extension__ using Int128 = __int128;

// An exact number. Boost does the arithmetic, in rational.cpp, which keeps its headers out of every build
// step. A result past 127 bits throws std::overflow_error; division by zero throws std::domain_error.
class Rational {
 public:
  Rational() = default;
  Rational(std::int64_t whole) : numerator_(whole) {}  // NOLINT(google-explicit-constructor)
  static Rational fraction(Int128 numerator, Int128 denominator);

  Int128 numerator() const { return numerator_; }
  Int128 denominator() const { return denominator_; }  // positive, and in lowest terms
  bool is_whole() const { return denominator_ == 1; }
  // Empty unless the number is whole and fits.
  std::optional<std::int64_t> to_int64() const;
  double to_double() const;
  // "12" or "1080/11".
  std::string to_string() const;

  Rational floor() const;
  Rational ceil() const;
  Rational round() const;  // halves go away from zero
  Rational abs() const { return numerator_ < 0 ? -*this : *this; }

  Rational operator-() const;
  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
  friend Rational operator*(const Rational& a, const Rational& b);
  friend Rational operator/(const Rational& a, const Rational& b);
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);
  bool operator==(const Rational&) const = default;

 private:
  friend struct RationalBridge;

  // No sum or product of two such numbers overflows, so they need no wider arithmetic.
  bool is_small() const { return is_whole() && numerator_ == static_cast<std::int64_t>(numerator_); }
  Int128 numerator_ = 0;
  Int128 denominator_ = 1;
};

}  // namespace phic
