#pragma once

#include <cmath>
#include <map>

#include "compiler/checks/limit_checker.hpp"

namespace phic::checks {

// A pin that makes its own bias cannot be held to a rating unless the design says what the bias is. This
// finds the biases at which every rating would hold.
class BiasWindows {
 public:
  static bool is_unknown(const Design& design, std::string_view pin);

  // `value` + `sign` * the pin's bias must keep the limit.
  void require(const std::string& pin, int sign, Extent value, const Limit& limit);
  void report(const Design& design, LimitChecker& checker) const;

 private:
  struct Side {
    double volts = 0;
    std::string reason;
  };
  struct Window {
    Side least{-HUGE_VAL};
    Side most{HUGE_VAL};
  };

  std::map<std::string, Window> windows_;
};

}  // namespace phic::checks
