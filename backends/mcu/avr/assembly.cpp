#include "backends/mcu/avr/assembly.hpp"

#include <algorithm>
#include <array>

#include "backends/mcu/decoding.hpp"

namespace phic::mcu::avr {
namespace {

using Op = Instruction::Op;

enum class Operands { none, registers, immediate, bit, memory, read_io, write_io, label };

struct Mnemonic {
  std::string_view name;
  Op op;
  Operands operands;
  Cycles cycles = 1;
  int words = 1;
};

// Times and sizes are from the instruction set summary in the ATmega328P's datasheet.
constexpr std::array mnemonics{
    Mnemonic{"out", Op::out_port, Operands::write_io}, Mnemonic{"in", Op::in_port, Operands::read_io},
    Mnemonic{"ldi", Op::ldi, Operands::immediate},     Mnemonic{"lds", Op::lds, Operands::memory, 2, 2},
    Mnemonic{"mov", Op::mov, Operands::registers},     Mnemonic{"nop", Op::nop, Operands::none},
    Mnemonic{"cbr", Op::cbr, Operands::immediate},     Mnemonic{"sbr", Op::sbr, Operands::immediate},
    Mnemonic{"andi", Op::andi, Operands::immediate},   Mnemonic{"or", Op::bitwise_or, Operands::registers},
    Mnemonic{"sub", Op::sub, Operands::registers},     Mnemonic{"sbc", Op::sbc, Operands::registers},
    Mnemonic{"subi", Op::subi, Operands::immediate},   Mnemonic{"sbci", Op::sbci, Operands::immediate},
    Mnemonic{"cp", Op::cp, Operands::registers},       Mnemonic{"cpc", Op::cpc, Operands::registers},
    Mnemonic{"sbrs", Op::sbrs, Operands::bit},         Mnemonic{"breq", Op::breq, Operands::label},
    Mnemonic{"brne", Op::brne, Operands::label},       Mnemonic{"rjmp", Op::jump, Operands::label, 2},
    Mnemonic{"jmp", Op::jump, Operands::label, 3, 2},
};

constexpr Cycles begin_routine_cycles = 18 * 2 + 1 + 1 + 2;  // push, clr, inc and lds

std::size_t parse_register(TextReader& text) {
  text.expect("r");
  const std::size_t number = text.index();
  require(number < 32, "a register does not exist");
  return number;
}

const AvrPort* parse_port_letter(TextReader& text) {
  const std::string_view letter = text.word();
  const auto port = std::ranges::find(avr_ports, letter.size() == 1 ? letter.front() : '?', &AvrPort::letter);
  require(port != avr_ports.end(), "a port does not exist");
  return &*port;
}

void parse_io_register(TextReader& text, Instruction& instruction) {
  const bool reads = instruction.op == Op::in_port;
  if (text.take("PCIFR")) {
    instruction.op = reads ? Op::in_change_flags : Op::out_change_flags;
    return;
  }
  if (reads && text.take("PIN")) {
    instruction.op = Op::in_pins;
  } else {
    text.expect("PORT");
  }
  instruction.port = parse_port_letter(text);
}

void parse_operands(TextReader& text, Operands operands, Instruction& instruction) {
  if (operands == Operands::none) return;
  if (operands == Operands::label) {
    if (text.take(".+0")) instruction.op = instruction.op == Op::jump ? Op::nop : instruction.op;
    instruction.symbol = text.word();
    return;
  }
  if (operands == Operands::write_io) {
    parse_io_register(text, instruction);
    text.expect(",");
  }
  instruction.reg = parse_register(text);
  if (operands == Operands::registers) instruction.operand = parse_register(text);
  if (operands == Operands::read_io) parse_io_register(text, instruction);
  if (operands == Operands::memory) {
    instruction.symbol = text.word();
    text.expect("+");
  }
  if (operands == Operands::immediate || operands == Operands::bit || operands == Operands::memory)
    instruction.operand = text.index();
  require(operands != Operands::immediate || (instruction.reg >= 16 && instruction.operand <= 0xFF),
          "an instruction cannot take its operands");
  require(operands != Operands::bit || instruction.operand < 8, "a bit does not exist");
}

Instruction parse_instruction(std::string_view name, TextReader& text) {
  const bool spelt_out_jump = name == ".word" && text.take("0x940c, pm(");
  const auto mnemonic = std::ranges::find(mnemonics, spelt_out_jump ? "jmp" : name, &Mnemonic::name);
  require(mnemonic != mnemonics.end(), "an instruction is unknown");
  Instruction instruction{.op = mnemonic->op, .cycles = mnemonic->cycles, .words = mnemonic->words};
  parse_operands(text, mnemonic->operands, instruction);
  if (spelt_out_jump) text.expect(")");
  require(text.at_end() || text.take("/*") || text.take(";"), "an instruction has too many operands");
  return instruction;
}

// Sets every Instruction::target, and checks that each jump reaches it.
void resolve_labels(std::vector<Instruction>& code) {
  std::map<std::string, std::size_t> labels{{".Lend_routine", code.size()}};
  std::vector<std::int64_t> addresses{0};
  for (std::size_t at = 0; at < code.size(); ++at) {
    addresses.push_back(addresses.back() + code[at].words);
    if (code[at].op == Op::label && code[at].symbol != "1")
      require(labels.emplace(code[at].symbol, at).second, "a label is defined twice");
  }
  for (std::size_t at = 0; at < code.size(); ++at) {
    Instruction& jump = code[at];
    if (jump.op == Op::label && jump.symbol == "1") labels["1b"] = at;
    if (jump.op != Op::jump && !jump.is_branch()) continue;
    const auto label = labels.find(jump.symbol);
    require(label != labels.end(), "a label is missing");
    jump.target = label->second;
    if (jump.target < at) code[jump.target].target = at;
    const std::int64_t distance = addresses[jump.target] - addresses[at + 1];
    const std::int64_t reach = jump.is_branch() ? 64 : 2048;  // words
    require(jump.words == 2 || (distance >= -reach && distance < reach), "a jump does not reach its label");
  }
}

}  // namespace

bool Instruction::writes_register() const {
  constexpr std::array others{Op::label, Op::begin, Op::nop,  Op::out_port, Op::out_change_flags,
                              Op::cp,    Op::cpc,   Op::sbrs, Op::breq,     Op::brne,
                              Op::jump};
  return std::ranges::find(others, op) == others.end();
}

Assembly parse_assembly(std::string_view text) {
  Assembly assembly;
  TextReader lines(text);
  for (lines.skip_past("\n  ret\n"); !lines.at_end();) {
    TextReader line(lines.line());
    if (line.take("/*")) continue;
    std::string_view name = line.word();
    if (line.take(":")) {
      assembly.code.push_back({.symbol = std::string(name)});
      if (line.at_end()) continue;
      name = line.word();
    }
    if (name == "begin_routine") {
      assembly.routines.emplace(line.word(), assembly.code.size());
      assembly.code.push_back({.op = Op::begin, .cycles = begin_routine_cycles});
    } else {
      assembly.code.push_back(parse_instruction(name, line));
    }
  }
  resolve_labels(assembly.code);
  return assembly;
}

}  // namespace phic::mcu::avr
