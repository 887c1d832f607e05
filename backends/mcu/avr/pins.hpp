#pragma once

#include <array>
#include <vector>

#include "backends/target.hpp"

// The pins of an ATmega328P, numbered as on an Arduino Uno.
namespace phic::mcu::avr {

struct AvrPort {
  char letter = 0;
  unsigned first_pin = 0;
  unsigned pin_count = 0;
  unsigned change_flag = 0;  // its bit in PCIFR

  // This port's part of a word, as its registers hold it.
  unsigned part_of(Word word) const {
    return static_cast<unsigned>(word >> first_pin) & ((1U << pin_count) - 1);
  }
  Word pins() const { return ((Word{1} << pin_count) - 1) << first_pin; }
};

inline constexpr std::array avr_ports{AvrPort{'D', 0, 8, 2}, AvrPort{'B', 8, 6, 0}, AvrPort{'C', 14, 6, 1}};

// The port of the lowest of `pins`.
const AvrPort& avr_port_of(Word pins);

// Refuses a line that is on no pin.
void check_avr_lines(const Design& design);

// The pin of each trigger, as a mask, from --triggers.
std::vector<Word> chosen_trigger_pins(const BuildRequest& request);

}  // namespace phic::mcu::avr
