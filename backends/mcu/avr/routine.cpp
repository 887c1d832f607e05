#include "backends/mcu/avr/routine.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include <fmt/core.h>

#include "backends/limits.hpp"
#include "backends/mcu/avr/listing.hpp"
#include "backends/mcu/avr/pins.hpp"
#include "backends/mcu/avr/registers.hpp"
#include "backends/mcu/c_text.hpp"
#include "backends/mcu/refusal.hpp"
#include "compiler/program/lines.hpp"

// Instruction scheduling. The lead is how many cycles the CPU is ahead of the waveform: a state adds its
// cycles to it, and an instruction takes its own away. Every instruction but a port write runs as early as it
// can, and a delay before each write brings the lead to 0. Where two paths meet, delays give both the same
// lead.
namespace phic::mcu::avr {
namespace {

using program::CycleSchedule;
using program::ScheduleItem;
using program::TimedState;

// A loop starts and ends no further ahead of the waveform than this, so that a trigger is polled late.
constexpr Cycles loop_start_lead = 64;
constexpr Cycles loop_end_lead = 80;
constexpr std::int64_t branch_reach = 60;         // words; 64, less the branch and a margin
constexpr std::int64_t routine_frame_words = 24;  // begin_routine, and the last jump

struct AvrTiming {
  Cycles lead = 0;  // of the CPU over the waveform; negative if it must catch up during a hold
  const TimedState* edge = nullptr;  // the last one
  Cycles since_edge = 0;
};

// A write that the instructions before it would delay.
struct LateWrite {
  const TimedState* after = nullptr;
  const TimedState* state = nullptr;
  Cycles has = 1;
  Cycles needs = 1;

  double ratio() const { return static_cast<double>(needs) / static_cast<double>(has); }
};

struct AvrLoop {
  const CycleSchedule& body;
  std::vector<AvrLine> test;  // ends a pass by setting the zero flag
  bool again_on_zero = false;
  Span span;
};

AvrLine avr_op(std::string_view text, AvrLine::Kind kind = AvrLine::Kind::barrier) {
  return {kind, fmt::format("  {}\n", text)};
}

AvrLine avr_load(int target, std::string_view symbol, std::size_t offset) {
  return {AvrLine::Kind::barrier, fmt::format("  lds r{}, {} + {}\n", target, symbol, offset), 2, 2};
}

AvrLine avr_constant(int target, std::int64_t byte) {
  if (target >= 16) return avr_op(fmt::format("ldi r{}, {}", target, byte));
  return {AvrLine::Kind::barrier, fmt::format("  ldi r16, {}\n  mov r{}, r16\n", byte, target), 2, 2};
}

// `first` on the low byte with `operand`, and `rest` with zero on the others.
std::vector<AvrLine> avr_wide_op(const std::vector<int>& counter, std::string_view first,
                                 std::string_view rest, int operand) {
  std::vector<AvrLine> lines;
  lines.reserve(counter.size());
  for (const int part : counter) {
    lines.push_back(
        avr_op(fmt::format("{} r{}, r{}", lines.empty() ? first : rest, part, lines.empty() ? operand : 1)));
  }
  return lines;
}

// Leaves in r16 the port with `lines` at `levels`.
std::vector<AvrLine> avr_port_change(char port, unsigned lines, unsigned levels) {
  std::vector<AvrLine> steps{avr_op(fmt::format("in r16, PORT{}", port))};
  if ((lines & ~levels) != 0) steps.push_back(avr_op(fmt::format("cbr r16, {:#04x}", lines & ~levels)));
  if ((lines & levels) != 0) steps.push_back(avr_op(fmt::format("sbr r16, {:#04x}", lines & levels)));
  return steps;
}

class AvrWriter {
 public:
  AvrWriter(const AvrBoard& board, std::size_t number, const Mode& mode, AvrRegisters registers)
      : board_(board), number_(number), mode_(mode), registers_(std::move(registers)) {}

  AvrRoutine write(const CycleSchedule& startup, const CycleSchedule& cycle) {
    load_registers();
    now_.lead = loop_start_lead;
    if (!startup.empty()) add_startup(startup);
    delay_to_lead(loop_start_lead);
    add_passes({cycle, avr_wide_op(registers_.cycle_counter(), "sub", "sbc", 2), false, mode_.span});
    if (worst_.state != nullptr) throw write_too_late(worst_);
    delay_to_lead(0);
    return {fmt::format("\n/* {} */\nbegin_routine @_routine_{}\n{}  jmp .Lend_routine\n",
                        comment_safe(mode_.name), number_, code_.text()),
            2 * (routine_frame_words + code_.words_from(0)), counts_};
  }

 private:
  std::string new_label() { return fmt::format(".L{}_{}", number_, labels_++); }

  void run(AvrLine line) {
    now_.lead -= line.cycles;
    if (code_.add(std::move(line)) > limits::avr_listing_lines) throw program::ScheduleTooLarge{};
  }

  void run(const std::vector<AvrLine>& lines) {
    for (const AvrLine& line : lines) run(line);
  }

  void delay_to_lead(Cycles lead) {
    if (now_.lead > lead) run(avr_delay(now_.lead - lead));
  }

  void load_registers() {
    for (const auto& [value, holder] : registers_.port_values()) {
      const AvrPort& port = *std::ranges::find(avr_ports, value.first, &AvrPort::letter);
      run(avr_port_change(port.letter, port.part_of(program::all_lines(board_.design)), value.second));
      run(avr_op(fmt::format("mov r{}, r16", holder)));
    }
    const std::vector<int>& counter = registers_.cycle_counter();
    for (std::size_t byte = 0; byte < counter.size(); ++byte) run(avr_load(counter[byte], "@_cycles", byte));
  }

  // Nothing has played when it is skipped, so that path needs no delay.
  void add_startup(const CycleSchedule& startup) {
    const std::string end = new_label();
    run({avr_load(16, "@_starting", 0), avr_op("sbrs r16, 0")});
    run(AvrLine{AvrLine::Kind::barrier, fmt::format("  jmp {}\n", end), 2});
    now_.lead = loop_start_lead;
    add_schedule(startup);
    delay_to_lead(loop_start_lead);
    run(avr_label(end));
  }

  void add_schedule(const CycleSchedule& schedule) {
    for (const ScheduleItem& item : schedule) {
      if (item.kind == ScheduleItem::Kind::state) add_state(item.state);
      if (item.kind == ScheduleItem::Kind::arm) add_arm(item.count.source);
      if (item.kind == ScheduleItem::Kind::loop) add_loop(item);
    }
  }

  void add_state(const TimedState& state) {
    if (state.changes != 0) add_write(state);
    now_.lead += state.cycles;
    now_.since_edge += state.cycles;
  }

  void add_write(const TimedState& state) {
    const AvrPort& port = avr_port_of(state.changes);
    if ((state.changes & ~port.pins()) != 0) throw on_two_ports(state, port);
    const auto value = port_value_of(state);
    const bool ready = value && registers_.port_values().contains(*value);
    std::vector<AvrLine> preparation;
    if (!ready)
      preparation = avr_port_change(port.letter, port.part_of(state.changes), port.part_of(state.word));

    const Cycles shortfall = std::ssize(preparation) - now_.lead;
    if (shortfall > 0) note_late_write(state, shortfall);
    delay_to_lead(std::ssize(preparation));
    run(preparation);
    run(avr_op(fmt::format("out PORT{}, r{} /* {} */", port.letter,
                           ready ? registers_.port_values().at(*value) : 16, changes_of(state)),
               AvrLine::Kind::plain));
    now_.edge = &state;
    now_.since_edge = 0;
  }

  // Writing goes on, so that the refusal names the worst place and all that it needs.
  void note_late_write(const TimedState& state, Cycles shortfall) {
    const LateWrite late{now_.edge, &state, now_.since_edge, now_.since_edge + shortfall};
    if (late.ratio() > worst_.ratio()) worst_ = late;
    now_.lead += shortfall;
  }

  void add_arm(std::size_t trigger) {
    delay_to_lead(loop_start_lead);
    run({avr_constant(16, 1 << avr_port_of(board_.trigger_pins[trigger]).change_flag),
         avr_op("out PCIFR, r16")});
  }

  // Not zero if the pin is high, or has changed since it was armed.
  std::vector<AvrLine> trigger_test(std::size_t trigger) const {
    const Word pin = board_.trigger_pins[trigger];
    const AvrPort& port = avr_port_of(pin);
    const std::string text = fmt::format(
        "  in r16, PIN{}\n  andi r16, {:#04x}\n  in r17, PCIFR\n  andi r17, {:#04x}\n  or r16, r17\n",
        port.letter, port.part_of(pin), 1 << port.change_flag);
    return {{AvrLine::Kind::barrier, text, 5, 5}};
  }

  std::vector<AvrLine> counter_loads(const ScheduleItem& loop, const std::vector<int>& counter) {
    const bool fixed = loop.is_fixed_loop();
    if (!fixed && std::ranges::count(counts_, loop.count) == 0) counts_.push_back(loop.count);
    const auto slot = static_cast<std::size_t>(std::ranges::find(counts_, loop.count) - counts_.begin());
    std::vector<AvrLine> loads;
    for (std::size_t byte = 0; byte < counter.size(); ++byte) {
      loads.push_back(fixed ? avr_constant(counter[byte], loop.most >> (8 * byte) & 0xFF)
                            : avr_load(counter[byte], "@_counts", slot * avr_count_bytes + byte));
    }
    return loads;
  }

  void add_loop(const ScheduleItem& item) {
    AvrLoop loop{.body = item.body, .span = item.count.origin ? item.count.origin : mode_.span};
    delay_to_lead(loop_start_lead);
    if (item.count.kind == Count::Kind::trigger) {
      loop.test = trigger_test(item.count.source);
      loop.again_on_zero = true;
      if (item.fewest == 0) run(loop.test);
    } else {
      const std::vector<int> counter = registers_.counter_of(item);
      loop.test = avr_wide_op(counter, "sub", "sbc", 0);
      std::vector<AvrLine> setup = counter_loads(item, counter);
      if (item.fewest == 0)
        std::ranges::copy(avr_wide_op(counter, "cp", "cpc", 1), std::back_inserter(setup));
      now_.lead -= code_.hoist(setup);
    }
    if (item.fewest == 0) {
      add_optional_passes(loop);
    } else {
      add_passes(loop);
    }
  }

  // The zero flag says whether there is a first pass.
  void add_optional_passes(const AvrLoop& loop) {
    const std::string start = new_label();
    const std::string end = new_label();
    run(avr_op(fmt::format("{} {}", loop.again_on_zero ? "breq" : "brne", start)));
    AvrTiming skipped = now_;
    const std::size_t delay = code_.add({});
    const std::size_t jump = code_.add({});
    --now_.lead;  // the branch is taken
    run(avr_label(start));
    add_passes(loop);

    code_[jump] = avr_jump(end, code_.words_from(jump));
    skipped.lead -= code_[jump].cycles;
    delay_to_lead(skipped.lead);
    code_[delay] = avr_delay(skipped.lead - now_.lead);
    if (skipped.lead == now_.lead) now_ = skipped;
    run(avr_label(end));
  }

  // Writes the body again with less lead at its head, until the back edge has time for its branch.
  void add_passes(const AvrLoop& loop) {
    const std::string head = new_label();
    const AvrTiming entry = now_;
    const std::size_t mark = code_.size();
    const LateWrite worst = worst_;
    AvrTiming& start = heads_.try_emplace(&loop.body, entry).first->second;
    if (entry.lead < start.lead) start = entry;
    for (int attempt = 1;; ++attempt) {
      code_.truncate(mark);
      worst_ = worst;
      now_ = start;
      code_.add(avr_delay(entry.lead - start.lead));
      const std::size_t body = code_.add(avr_label(head));
      add_pass(loop);
      const std::int64_t words = code_.words_from(body);
      const Cycles branch = words < branch_reach ? 2 : 1 + avr_jump(head, words).cycles;
      if (now_.lead - branch >= start.lead) return add_back_edge(loop, head, words, start.lead);
      if (attempt == limits::avr_loop_attempts)
        throw pass_too_short(loop, start, start.lead + branch - now_.lead);
      start = now_;
      start.lead -= branch;
    }
  }

  void add_pass(const AvrLoop& loop) {
    add_schedule(loop.body);
    delay_to_lead(loop_end_lead);
    if (loop.again_on_zero) {
      run(loop.test);  // not early, or it would miss more of the pass
    } else {
      now_.lead -= code_.hoist(loop.test);
    }
  }

  void add_back_edge(const AvrLoop& loop, const std::string& head, std::int64_t words, Cycles head_lead) {
    if (words < branch_reach && now_.lead - 2 == head_lead) {
      run(avr_op(fmt::format("{} {}", loop.again_on_zero ? "breq" : "brne", head)));
      return;
    }
    const std::string exit = new_label();
    const AvrLine jump = avr_jump(head, words);
    run(avr_op(fmt::format("{} {}", loop.again_on_zero ? "brne" : "breq", exit)));
    code_.add(avr_delay(now_.lead - jump.cycles - head_lead));
    code_.add(jump);
    --now_.lead;  // the branch is taken
    run(avr_label(exit));
  }

  std::string changes_of(const TimedState& state) const {
    std::string text;
    for (const Line& line : board_.design.lines) {
      if ((state.changes >> line.bit & 1) == 0) continue;
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", comment_safe(line.name),
                          state.word >> line.bit & 1);
    }
    return text;
  }

  DesignError write_too_late(const LateWrite& late) const {
    if (late.after == nullptr) {
      return interval_too_short("the time before the first edge", mode_.span, board_.clock,
                                {late.has, late.needs, "AVR", " to start its loops"});
    }
    return edges_too_close(board_.design, board_.clock, *late.after, *late.state,
                           {late.has, late.needs, "AVR", " for the instructions between them"});
  }

  DesignError pass_too_short(const AvrLoop& loop, const AvrTiming& start, Cycles shortfall) const {
    const Cycles pass = std::max(now_.since_edge - start.since_edge, Cycles{1});
    return interval_too_short("the shortest pass here", loop.span, board_.clock,
                              {pass, pass + shortfall, "AVR", " to go round a loop"});
  }

  DesignError on_two_ports(const TimedState& state, const AvrPort& port) const {
    const AvrPort& other = avr_port_of(state.changes & ~port.pins());
    const NamedEdge first = name_edge(board_.design, state, port.pins());
    const NamedEdge second = name_edge(board_.design, state, other.pins());
    return DesignError(Diagnostic{
        .rule = "target",
        .message = fmt::format(
            "{} (port {}) and {} (port {}) are at the same tick, but the AVR writes one port at a time",
            first.text, port.letter, second.text, other.letter),
        .span = second.span,
        .label = second.text,
        .help =
            "move one of the edges by a tick, or in `wiring` put both lines within bits 0-7, 8-13 or 14-19",
        .related = {{first.span, "together with " + first.text}}});
  }

  const AvrBoard& board_;
  std::size_t number_;
  const Mode& mode_;
  AvrRegisters registers_;
  AvrListing code_;
  AvrTiming now_;
  LateWrite worst_;
  std::map<const CycleSchedule*, AvrTiming> heads_;  // so that a loop that is written again needs one attempt
  std::vector<Count> counts_;
  int labels_ = 0;
};

}  // namespace

AvrRoutine write_avr_routine(const AvrBoard& board, std::size_t number, const Mode& mode,
                             const CycleSchedule& startup, const CycleSchedule& cycle) {
  return AvrWriter(board, number, mode, AvrRegisters(startup, cycle, mode.span)).write(startup, cycle);
}

}  // namespace phic::mcu::avr
