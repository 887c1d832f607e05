#pragma once

#include <string>
#include <vector>

#include "backends/mcu/cpu_clock.hpp"

// AVR instructions with their sizes and times, and delays that other work can still be moved into.
namespace phic::mcu::avr {

struct AvrLine {
  enum class Kind {
    plain,    // leaves the flags alone
    barrier,  // a label, a branch, or a change of flags: nothing may be moved before it
    delay,
  };

  Kind kind = Kind::plain;
  std::string text;
  std::int64_t words = 1;
  Cycles cycles = 1;
};

AvrLine avr_label(const std::string& name);
AvrLine avr_delay(Cycles cycles);
// The shortest jump that reaches over `distance` words.
AvrLine avr_jump(const std::string& label, std::int64_t distance);

class AvrListing {
 public:
  // Its place, at which it can be changed.
  std::size_t add(AvrLine line);
  AvrLine& operator[](std::size_t place) { return lines_[place]; }
  std::size_t size() const { return lines_.size(); }
  void truncate(std::size_t size) { lines_.resize(size); }

  // Adds the instructions in order. As many as fit take the place of earlier delays, and the flags that the
  // last one sets are kept. Returns the cycles that the others add.
  Cycles hoist(const std::vector<AvrLine>& instructions);

  std::int64_t words_from(std::size_t place) const;
  std::string text() const;

 private:
  std::vector<AvrLine> lines_;
};

}  // namespace phic::mcu::avr
