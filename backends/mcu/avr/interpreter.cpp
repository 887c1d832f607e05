#include "backends/mcu/avr/interpreter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "backends/mcu/decoding.hpp"

namespace phic::mcu::avr {
namespace {

using program::Fingerprint;
using Op = Instruction::Op;

// What is known of a register.
struct RegisterValue {
  enum class Kind {
    unknown,
    constant,      // `bits`
    stride,        // tg_stride, which is 1 unless the call plays for ever
    port,          // PORTx & mask | bits
    pins,          // PINx & mask
    change_flags,  // PCIFR & mask
    at_head,       // what it was as this pass of the loop at `head` began
    counted_down,  // that, as one byte of a counter from which 1 was taken
  };

  Kind kind = Kind::unknown;
  unsigned bits = 0;
  unsigned mask = 0xFF;
  const AvrPort* port = nullptr;
  std::size_t head = 0;
};

using RegisterFile = std::array<RegisterValue, 32>;

// What is known of the zero and carry flags.
struct StatusFlags {
  enum class Kind {
    unknown,
    constant,
    countdown,  // zero if `counter` has reached 0
    trigger,    // zero unless `trigger` has been seen
  };

  Kind kind = Kind::unknown;
  bool zero = false;
  bool carry = false;
  std::vector<std::size_t> counter;  // registers, least significant first
  bool by_stride = false;
  std::size_t trigger = 0;
};

// The lines at each cycle so far.
class PortTrace {
 public:
  explicit PortTrace(Word lines) : lines_(lines), last_{0, lines, 0} {}

  void wait(Cycles cycles) { last_.ticks += cycles; }
  void write(Word word, Word keep) {
    earlier_ = fingerprint();
    last_ = {word, keep, 0};
  }
  void append(const Fingerprint& more) {
    earlier_ = fingerprint().then(more);
    last_ = {0, lines_, 0};
  }
  Fingerprint fingerprint() const { return earlier_.then(Fingerprint(last_)); }

 private:
  Word lines_;
  Fingerprint earlier_;
  program::State last_;
};

class AvrInterpreter {
 public:
  AvrInterpreter(const Assembly& assembly, const AvrCall& call, const Binding& binding)
      : code_(assembly.code), call_(call), triggers_(binding) {}

  Fingerprint run_routine() {
    // As begin_routine leaves them, and with the C compiler's 0 in r1.
    registers_[0] = {Kind::constant, 1};
    registers_[1] = {Kind::constant, 0};
    registers_[2] = {Kind::stride};
    const TriggerModel unarmed = triggers_;
    PortTrace trace(call_.lines);
    trace.wait(code_.at(call_.routine).cycles);
    const Instruction& last = code_[run(call_.routine + 1, code_.size() - 1, trace)];
    require(last.op == Op::jump && last.target == code_.size(), "a routine does not return");
    require(triggers_ == unarmed, "a trigger is armed but not waited for");
    require(uses_stride_, "a routine cannot play for ever");
    require(registers_[1].kind == Kind::constant && registers_[1].bits == 0, "a routine changes r1");
    return trace.fingerprint();
  }

 private:
  using Kind = RegisterValue::Kind;

  // Runs up to a jump or branch that goes back, or past `last`, and returns its place.
  std::size_t run(std::size_t at, std::size_t last, PortTrace& trace) {
    for (;;) {
      require(at <= last, "the code runs past the end of a loop or routine");
      const Instruction& next = code_[at];
      const bool jumps = next.op == Op::jump || next.is_branch();
      if (jumps && (next.target < at || next.target > last)) return at;
      if (next.op == Op::label && next.target != 0) {
        at = run_loop(at, trace);
      } else if (jumps) {
        const bool taken = next.op == Op::jump || is_zero() == (next.op == Op::breq);
        trace.wait(next.cycles + (taken && next.is_branch() ? 1 : 0));
        at = taken ? next.target : at + 1;
      } else if (next.op == Op::sbrs) {
        const bool skips = (constant_in(next.reg) >> next.operand & 1) != 0;
        trace.wait(next.cycles + (skips ? code_.at(at + 1).words : 0));
        at += skips ? 2 : 1;
      } else {
        execute(next, trace);
        trace.wait(next.cycles);
        ++at;
      }
    }
  }

  // A loop has one test: a branch back, or a branch out with a jump back after it. Returns where it leads.
  std::size_t run_loop(std::size_t head, PortTrace& trace) {
    const std::size_t last = code_[head].target;
    const RegisterFile before = registers_;
    const TriggerModel triggers_before = triggers_;
    enter_loop(head, last);

    PortTrace final_pass(call_.lines);
    const std::size_t test = run(head + 1, last, final_pass);
    const Instruction& branch = code_[test];
    const bool branches_back = branch.target == head;
    require(branch.is_branch() && (branches_back ? test == last : branch.target > last),
            "a loop has no test");
    const StatusFlags flags = flags_;
    const RegisterFile at_exit = registers_;
    require(triggers_ == triggers_before, "a pass changes which triggers are armed");

    PortTrace other_pass = final_pass;
    other_pass.wait(branches_back ? 2 : 1);
    final_pass.wait(branches_back ? 1 : 2);
    if (!branches_back) {
      require(run(test + 1, last, other_pass) == last && code_[last].op == Op::jump, "a loop has two tests");
      other_pass.wait(code_[last].cycles);
      require(triggers_ == triggers_before, "a pass changes which triggers are armed");
    }

    const bool repeats_on_zero = (branch.op == Op::breq) == branches_back;
    require(flags.kind == (repeats_on_zero ? StatusFlags::Kind::trigger : StatusFlags::Kind::countdown),
            "a loop tests neither a counter nor a trigger");
    const std::int64_t passes =
        repeats_on_zero ? triggers_.poll_until_seen(flags.trigger) : counted_passes(flags, head, before);
    trace.append(other_pass.fingerprint().repeated(passes - 1).then(final_pass.fingerprint()));
    leave_loop(head, at_exit);
    return branches_back ? test + 1 : branch.target;
  }

  void enter_loop(std::size_t head, std::size_t last) {
    forget_copies_of_lines();
    flags_ = {};
    for (std::size_t at = head; at <= last; ++at) {
      if (code_[at].writes_register()) registers_[code_[at].reg] = {.kind = Kind::at_head, .head = head};
    }
  }

  void leave_loop(std::size_t head, const RegisterFile& at_exit) {
    registers_ = at_exit;
    flags_ = {};
    for (RegisterValue& value : registers_) {
      if (value.head == head) value = {};
    }
    forget_copies_of_lines();
  }

  // Called at the back edge.
  std::int64_t counted_passes(const StatusFlags& flags, std::size_t head, const RegisterFile& before) {
    Int128 start = 0;
    Int128 weight = 1;
    require(flags.counter.size() <= sizeof(std::int64_t), "a counter is too wide");
    for (const std::size_t byte : flags.counter) {
      require(registers_[byte].kind == Kind::counted_down && registers_[byte].head == head,
              "a loop overwrites its counter");
      require(before[byte].kind == Kind::constant, "a counter is not loaded");
      start += weight * before[byte].bits;
      weight *= 256;
    }
    const Int128 passes = start == 0 ? weight : start;
    require(passes <= INT64_MAX, "a counter is too wide");
    if (flags.by_stride) {
      require(!uses_stride_, "two loops count the cycles");
      uses_stride_ = true;
    }
    return static_cast<std::int64_t>(passes);
  }

  // For a branch that is not a loop's test.
  bool is_zero() {
    const StatusFlags flags = std::exchange(flags_, {});
    if (flags.kind == StatusFlags::Kind::trigger) return !triggers_.poll(flags.trigger);
    require(flags.kind == StatusFlags::Kind::constant, "a branch depends on an unknown value");
    return flags.zero;
  }

  void execute(const Instruction& next, PortTrace& trace) {
    RegisterValue& value = registers_[next.reg];
    const auto immediate = static_cast<unsigned>(next.operand);
    switch (next.op) {
      case Op::label:
      case Op::nop:
        return;
      case Op::ldi:
        value = {Kind::constant, immediate};
        return;
      case Op::lds:
        value = {Kind::constant, load(next.symbol, next.operand)};
        return;
      case Op::mov:
        value = registers_[next.operand].head == 0 ? registers_[next.operand] : RegisterValue{};
        return;
      case Op::in_port:
        value = {.kind = Kind::port, .port = next.port};
        return;
      case Op::in_pins:
        value = {.kind = Kind::pins, .port = next.port};
        return;
      case Op::in_change_flags:
        value = {Kind::change_flags};
        return;
      case Op::out_port:
        return write_port(*next.port, value, trace);
      case Op::out_change_flags:
        return triggers_.arm(trigger_with_flag(constant_in(next.reg)));
      case Op::cbr:
        return change_bits(value, ~immediate, 0);
      case Op::sbr:
        return change_bits(value, ~immediate, immediate);
      case Op::andi:
        return change_bits(value, immediate, 0);
      case Op::bitwise_or:
        return test_trigger(value, registers_[next.operand]);
      case Op::sub:
        return count_down(next.reg, registers_[next.operand]);
      case Op::subi:
        return count_down(next.reg, {Kind::constant, immediate});
      case Op::sbc:
        return borrow_from(next.reg, constant_in(next.operand));
      case Op::sbci:
        return borrow_from(next.reg, immediate);
      case Op::cp:
        flags_ = {.kind = StatusFlags::Kind::constant, .zero = true};
        [[fallthrough]];
      case Op::cpc:
        return compare_with_carry(constant_in(next.reg), constant_in(next.operand));
      default:
        require(false, "a routine runs into the next one");
    }
  }

  unsigned constant_in(std::size_t reg) const {
    require(registers_[reg].kind == Kind::constant, "an instruction uses an unknown value");
    return registers_[reg].bits;
  }

  unsigned load(const std::string& symbol, std::size_t offset) const {
    const auto variable = call_.memory.find(symbol);
    require(variable != call_.memory.end() && offset < variable->second.size(), "a variable is not set");
    return variable->second[offset];
  }

  void change_bits(RegisterValue& value, unsigned kept, unsigned set) {
    const bool is_input = value.kind == Kind::pins || value.kind == Kind::change_flags;
    require(value.kind == Kind::port || (is_input && set == 0), "an instruction uses an unknown value");
    value.mask &= kept;
    value.bits = (value.bits & kept) | set;
    flags_ = {};
  }

  void write_port(const AvrPort& port, const RegisterValue& value, PortTrace& trace) {
    require(value.kind == Kind::port && value.port == &port, "a port is given an unknown value");
    require((value.mask | port.part_of(call_.lines)) == 0xFF, "a pin that is not a line is changed");
    trace.write(Word{value.bits} << port.first_pin,
                call_.lines & ~(Word{~value.mask & 0xFFU} << port.first_pin));
    forget_copies_of_lines();
  }

  // A copy of a port is out of date after a write, unless all its lines were replaced.
  void forget_copies_of_lines() {
    for (RegisterValue& value : registers_) {
      if (value.kind == Kind::port && (value.mask & value.port->part_of(call_.lines)) != 0) value = {};
    }
  }

  std::size_t trigger_with_flag(unsigned flag) const {
    const auto pin = std::ranges::find_if(
        call_.trigger_pins, [&](Word each) { return 1U << avr_port_of(each).change_flag == flag; });
    require(pin != call_.trigger_pins.end(), "a pin-change flag belongs to no trigger");
    return static_cast<std::size_t>(pin - call_.trigger_pins.begin());
  }

  void test_trigger(RegisterValue& level, const RegisterValue& change) {
    require(level.kind == Kind::pins && change.kind == Kind::change_flags,
            "an instruction uses an unknown value");
    const std::size_t trigger = trigger_with_flag(change.mask);
    const Word pin = call_.trigger_pins[trigger];
    require(level.port == &avr_port_of(pin) && level.mask == level.port->part_of(pin),
            "a trigger is read from another pin");
    flags_ = {.kind = StatusFlags::Kind::trigger, .trigger = trigger};
    level = {};
  }

  void count_down(std::size_t reg, const RegisterValue& step) {
    require(step.kind == Kind::stride || (step.kind == Kind::constant && step.bits == 1),
            "a counter does not step by 1");
    flags_ = {.kind = StatusFlags::Kind::countdown, .by_stride = step.kind == Kind::stride};
    borrow_from(reg, 0);
  }

  void borrow_from(std::size_t reg, unsigned subtrahend) {
    require(flags_.kind == StatusFlags::Kind::countdown && subtrahend == 0, "a counter does not step by 1");
    require(registers_[reg].kind == Kind::at_head, "a loop overwrites its counter");
    registers_[reg].kind = Kind::counted_down;
    flags_.counter.push_back(reg);
  }

  void compare_with_carry(unsigned left, unsigned right) {
    require(flags_.kind == StatusFlags::Kind::constant, "an instruction uses an unknown value");
    right += flags_.carry ? 1 : 0;
    flags_.zero = flags_.zero && left == (right & 0xFF);
    flags_.carry = left < right;
  }

  const std::vector<Instruction>& code_;
  const AvrCall& call_;
  RegisterFile registers_;
  StatusFlags flags_;
  TriggerModel triggers_;
  bool uses_stride_ = false;
};

}  // namespace

Fingerprint run_avr_call(const Assembly& assembly, const AvrCall& call, const Binding& binding) {
  return AvrInterpreter(assembly, call, binding).run_routine();
}

}  // namespace phic::mcu::avr
