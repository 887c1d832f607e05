#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "backends/mcu/avr/assembly.hpp"
#include "compiler/program/fingerprint.hpp"

// Runs a routine by abstract interpretation, which visits each instruction at most once.
//
//       ldi r20, 100     r20 is the constant 100
//   .L: out PORTD, r24   r20 is now "its value at the head of this loop", since the loop writes it
//       sub r20, r0      r20 is "that value less 1", and the zero flag is a countdown of r20
//       brne .L          a countdown from 100: 99 passes that take the branch, and 1 that does not
//
// Nothing else may use a value that differs from pass to pass, so one pass stands for all of them.
namespace phic::mcu::avr {

// The variables that the C code has set, by symbol: the bytes of each, least significant first.
using AvrMemory = std::map<std::string, std::vector<std::uint8_t>>;

struct AvrCall {
  std::size_t routine = 0;  // its place in the code
  AvrMemory memory;
  Word lines = 0;
  std::vector<Word> trigger_pins;
};

// The lines at each CPU cycle, from the routine's first instruction to its last. Throws a std::logic_error if
// the routine changes another pin, ignores tg_stride, or does anything that cannot be followed.
program::Fingerprint run_avr_call(const Assembly& assembly, const AvrCall& call, const Binding& binding);

}  // namespace phic::mcu::avr
