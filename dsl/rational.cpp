#include "dsl/rational.hpp"

#include <limits>
#include <numeric>

#include <boost/multiprecision/cpp_int.hpp>
#include <boost/rational.hpp>

namespace phic {

// Wide enough for any one operation on two 127-bit fractions.
using Wide = boost::multiprecision::int256_t;
using WideRational = boost::rational<Wide>;

struct RationalBridge {
  static Rational whole(Int128 number) {
    Rational result;
    result.numerator_ = number;
    return result;
  }

  static WideRational widen(const Rational& value) {
    return {Wide(value.numerator_), Wide(value.denominator_)};
  }

  static Rational narrow(const Wide& numerator, const Wide& denominator = 1) {
    static const Wide limit = Wide(1) << 127;
    if (numerator >= limit || numerator <= -limit || denominator >= limit) {
      throw std::overflow_error("the number is too large to hold exactly");
    }
    Rational result;
    result.numerator_ = static_cast<Int128>(numerator);
    result.denominator_ = static_cast<Int128>(denominator);
    return result;
  }

  static Rational narrow(const WideRational& value) { return narrow(value.numerator(), value.denominator()); }
};

Rational Rational::fraction(Int128 numerator, Int128 denominator) {
  if (denominator > 0 && RationalBridge::whole(numerator).is_small() &&
      RationalBridge::whole(denominator).is_small()) {
    const std::uint64_t common = std::gcd(static_cast<std::uint64_t>(numerator < 0 ? -numerator : numerator),
                                          static_cast<std::uint64_t>(denominator));
    Rational result;
    result.numerator_ = numerator / common;
    result.denominator_ = denominator / common;
    return result;
  }
  return RationalBridge::narrow(Wide(numerator)) / RationalBridge::narrow(Wide(denominator));
}

std::optional<std::int64_t> Rational::to_int64() const {
  using Limits = std::numeric_limits<std::int64_t>;
  if (!is_whole() || numerator_ < Limits::min() || numerator_ > Limits::max()) return std::nullopt;
  return static_cast<std::int64_t>(numerator_);
}

double Rational::to_double() const {
  return static_cast<double>(static_cast<long double>(numerator_) / static_cast<long double>(denominator_));
}

std::string Rational::to_string() const {
  return Wide(numerator_).str() + (is_whole() ? "" : "/" + Wide(denominator_).str());
}

Rational Rational::floor() const {
  Rational result;
  result.numerator_ = numerator_ / denominator_ - (numerator_ % denominator_ < 0 ? 1 : 0);
  return result;
}

Rational Rational::ceil() const { return -(-*this).floor(); }

Rational Rational::round() const {
  if (numerator_ < 0) return -(-*this).round();
  const Int128 remainder = numerator_ % denominator_;
  return remainder >= denominator_ - remainder ? ceil() : floor();
}

Rational Rational::operator-() const {
  Rational result = *this;
  result.numerator_ = -numerator_;
  return result;
}

Rational operator+(const Rational& a, const Rational& b) {
  if (a.is_small() && b.is_small()) return RationalBridge::whole(a.numerator_ + b.numerator_);
  if (a.is_whole() && b.is_whole()) return RationalBridge::narrow(Wide(Wide(a.numerator_) + b.numerator_));
  return RationalBridge::narrow(RationalBridge::widen(a) + RationalBridge::widen(b));
}

Rational operator*(const Rational& a, const Rational& b) {
  if (a.is_small() && b.is_small()) return RationalBridge::whole(a.numerator_ * b.numerator_);
  if (a.is_whole() && b.is_whole()) return RationalBridge::narrow(Wide(Wide(a.numerator_) * b.numerator_));
  return RationalBridge::narrow(RationalBridge::widen(a) * RationalBridge::widen(b));
}

Rational operator/(const Rational& a, const Rational& b) {
  if (b.numerator_ == 0) throw std::domain_error("division by zero");
  return RationalBridge::narrow(RationalBridge::widen(a) / RationalBridge::widen(b));
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  if (a.denominator_ == b.denominator_) return a.numerator_ <=> b.numerator_;
  return Wide(Wide(a.numerator_) * b.denominator_).compare(Wide(b.numerator_) * a.denominator_) <=> 0;
}

}  // namespace phic
