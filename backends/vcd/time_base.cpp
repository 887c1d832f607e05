#include "backends/vcd/time_base.hpp"

#include "backends/limits.hpp"

namespace phic::vcd {
namespace {

constexpr std::uint64_t picoseconds_per_second = 1'000'000'000'000;
constexpr std::uint64_t femtoseconds_per_second = 1000 * picoseconds_per_second;

bool has_timestamp(const Rational& seconds, std::uint64_t units_per_second) {
  return seconds.to_double() * static_cast<double>(units_per_second) <=
         static_cast<double>(limits::vcd_timestamp);
}

}  // namespace

TimeBase::TimeBase(const Rational& tick, std::uint64_t units_per_second)
    : units_per_second_(units_per_second), divisor_(static_cast<Remainder>(tick.denominator())) {
  const auto numerator = static_cast<Remainder>(tick.numerator());
  tick_ = multiplied({static_cast<Timestamp>(numerator / divisor_), numerator % divisor_}, units_per_second);
}

std::optional<TimeBase> TimeBase::for_tick(const Rational& tick) {
  for (std::uint64_t units = picoseconds_per_second; units <= femtoseconds_per_second; units *= 10) {
    if (!has_timestamp(tick, units)) break;
    TimeBase base(tick, units);
    if (base.tick_.whole == 0) continue;
    base.last_tick_ = base.tick_at(limits::vcd_timestamp);
    return base;
  }
  return std::nullopt;
}

std::string TimeBase::timescale() const {
  if (units_per_second_ == picoseconds_per_second) return "1ps";
  return std::to_string(femtoseconds_per_second / units_per_second_) + "fs";
}

// By doubling, because the product of a remainder and a factor may not fit.
TimeBase::Exact TimeBase::multiplied(Exact value, std::uint64_t factor) const {
  Exact product;
  for (; factor != 0; factor /= 2) {
    if (factor % 2 != 0) product = sum(product, value);
    value = sum(value, value);
  }
  return product;
}

std::optional<Timestamp> TimeBase::rounded(const Rational& seconds) const {
  if (!has_timestamp(seconds, units_per_second_)) return std::nullopt;
  return TimeBase(seconds, units_per_second_).timestamp(1);
}

Ticks TimeBase::tick_at(Timestamp time) const {
  auto early = static_cast<Ticks>(time / (tick_.whole + 1));
  auto late = static_cast<Ticks>(time / tick_.whole) + 1;
  while (late - early > 1) {
    const Ticks middle = early + (late - early) / 2;
    (timestamp(middle) <= time ? early : late) = middle;
  }
  return early;
}

}  // namespace phic::vcd
