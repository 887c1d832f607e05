#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "backends/mcu/avr/pins.hpp"
#include "backends/mcu/cpu_clock.hpp"

// Reads the generated assembly back.
namespace phic::mcu::avr {

struct Instruction {
  enum class Op {
    label,
    begin,  // the macro begin_routine
    nop,
    ldi,
    lds,
    mov,
    in_port,
    in_pins,
    in_change_flags,
    out_port,
    out_change_flags,
    cbr,
    sbr,
    andi,
    bitwise_or,
    sub,
    sbc,
    subi,
    sbci,
    cp,
    cpc,
    sbrs,
    breq,
    brne,
    jump,
  };

  Op op = Op::label;
  Cycles cycles = 0;  // of a branch or a skip, when it is not taken
  int words = 0;
  std::size_t reg = 0;      // the first register that it names
  std::size_t operand = 0;  // a second register, a constant, or the offset from `symbol`
  const AvrPort* port = nullptr;
  std::string symbol;
  // Of a jump or a branch, the place of its label. Of a label, the place of the last jump back to it, or 0.
  std::size_t target = 0;

  bool is_branch() const { return op == Op::breq || op == Op::brne; }
  bool writes_register() const;
};

struct Assembly {
  std::vector<Instruction> code;  // a jump to the routines' shared ending goes to code.size()
  std::map<std::string, std::size_t, std::less<>> routines;
};

// From the text of tg_routines.S. Throws a std::logic_error for an instruction that it does not know.
Assembly parse_assembly(std::string_view text);

}  // namespace phic::mcu::avr
