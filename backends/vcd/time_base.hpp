#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "compiler/waveform/levels.hpp"
#include "dsl/rational.hpp"

namespace phic::vcd {

// A time as a VCD file writes it: a whole number of its units.
using Timestamp = std::uint64_t;

// Turns ticks into timestamps with whole-number arithmetic alone, so that nothing drifts or overflows.
class TimeBase {
 public:
  __extension__ using Remainder = unsigned __int128;

  // whole + rest / divisor() units.
  struct Exact {
    Timestamp whole = 0;
    Remainder rest = 0;
  };

  // The unit is 1 ps, or the coarsest that keeps two ticks apart. Empty if VCD has none for this tick.
  static std::optional<TimeBase> for_tick(const Rational& tick);

  std::string timescale() const;  // "1ps"
  double unit_seconds() const { return 1 / static_cast<double>(units_per_second_); }
  Remainder divisor() const { return divisor_; }

  // Whether the functions below can take this many ticks.
  bool reaches(Ticks tick) const { return tick <= last_tick_; }
  Exact length(Ticks ticks) const { return multiplied(tick_, static_cast<std::uint64_t>(ticks)); }
  // Half a unit late, so that `whole` is rounded to the nearest, and stays so as lengths are added.
  Exact start_of(Ticks tick) const { return sum({0, divisor_ / 2}, length(tick)); }
  Timestamp timestamp(Ticks tick) const { return start_of(tick).whole; }

  Exact sum(Exact a, const Exact& b) const {
    a.rest += b.rest;
    const bool carry = a.rest >= divisor_;
    return {a.whole + b.whole + (carry ? 1 : 0), carry ? a.rest - divisor_ : a.rest};
  }

  // Empty past limits::vcd_timestamp. The time is not negative.
  std::optional<Timestamp> rounded(const Rational& seconds) const;
  // The last tick that starts no later than `time`.
  Ticks tick_at(Timestamp time) const;

 private:
  TimeBase(const Rational& tick, std::uint64_t units_per_second);
  Exact multiplied(Exact value, std::uint64_t factor) const;

  std::uint64_t units_per_second_;
  Remainder divisor_;
  Exact tick_;
  Ticks last_tick_ = 0;
};

}  // namespace phic::vcd
