#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace phic {

// The work is beyond what can be done in reasonable time and memory.
class OverBudget : public std::runtime_error {
 public:
  OverBudget() : std::runtime_error("it takes too many steps") {}
};

// Counts steps rather than time, so that every machine gives the same answer.
class Budget {
 public:
  explicit Budget(std::int64_t steps) : left_(steps) {}

  void spend(std::int64_t steps) {
    left_ -= steps;
    if (left_ < 0) throw OverBudget();
  }

  // No more than this many from now on.
  void cap(std::int64_t steps) { left_ = std::min(left_, steps); }

 private:
  std::int64_t left_;
};

}  // namespace phic
