#include "tests/backends/mcu/avr/uno.hpp"

#include <cstdlib>
#include <memory>
#include <utility>

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <simavr/avr_ioport.h>
#include <simavr/sim_avr.h>

namespace phic::test {
namespace {

// Data addresses, from the ATmega328P's register summary. DDRx is just below PORTx.
constexpr int portb = 0x25;
constexpr int portc = 0x28;
constexpr int portd = 0x2B;
constexpr int pcifr = 0x3B;
constexpr int gpior0 = 0x3E;
constexpr int gpior1 = 0x4A;

constexpr std::string_view uno_program = R"(
#include <avr/interrupt.h>
#include "tg.h"
EMPTY_INTERRUPT(TIMER0_OVF_vect)
static void play(unsigned mode, uint16_t cycles) {{
  GPIOR0 = 1;
  tg_play(mode, cycles);
  GPIOR0 = 0;
}}
int main(void) {{
  PORTD = {};
  PORTB = {};
  PORTC = {};
  TCCR0B = 1;
  TIMSK0 = 1;
  sei();
  tg_init();
  {}
  GPIOR1 = SREG;
  GPIOR0 = 2;
  for (;;) {{}}
}}
)";

Word uno_pins(const avr_t& avr, int offset = 0) {
  return Word{avr.data[portd + offset]} | Word{avr.data[portb + offset]} << 8 |
         Word{avr.data[portc + offset]} << 14;
}

void drive_uno_pins(avr_t& avr, Word pins, Word levels) {
  for (int pin = 0; pin < 20; ++pin) {
    if ((pins >> pin & 1) == 0) continue;
    const std::uint32_t port = pin < 8 ? U'D' : pin < 14 ? U'B' : U'C';
    const int bit = pin < 8 ? pin : pin < 14 ? pin - 8 : pin - 14;
    avr_raise_irq(avr_io_getirq(&avr, AVR_IOCTL_IOPORT_GETIRQ(port), bit), levels >> pin & 1);
  }
}

// simavr stores what is written to PCIFR, where the chip clears the flags that are written as 1.
void clear_change_flags(avr_t* avr, avr_io_addr_t address, std::uint8_t value, void* /*unused*/) {
  for (int index = 0; index < avr->interrupts.vector_count; ++index) {
    avr_int_vector_t* vector = avr->interrupts.vector[index];
    if (vector->raised.reg == address && (value >> vector->raised.bit & 1) != 0)
      avr_clear_interrupt(avr, vector);
  }
}

auto load_uno(const Scratch& folder, const std::string& statements, Word pulled_up) {
  folder.write("main.c", fmt::format(uno_program, pulled_up & 0xFF, pulled_up >> 8 & 0x3F,
                                     pulled_up >> 14 & 0x3F, statements));
  folder.must_run(
      "avr-gcc -mmcu=atmega328p -Os -mrelax -std=c99 -Wall -Wextra -Werror main.c tg.c tg_routines.S -o "
      "main.elf && "
      "avr-objcopy -O binary main.elf main.bin");
  std::string image = folder.read("main.bin");
  const auto finish = [](avr_t* avr) {
    avr_terminate(avr);
    std::free(avr);
  };
  std::unique_ptr<avr_t, decltype(finish)> avr(avr_make_mcu_by_name("atmega328p"), finish);
  avr_init(avr.get());
  avr_loadcode(avr.get(), reinterpret_cast<std::uint8_t*>(image.data()),
               static_cast<std::uint32_t>(image.size()), 0);
  avr_register_io_write(avr.get(), pcifr, clear_change_flags, nullptr);
  return avr;
}

}  // namespace

UnoRun run_uno(const Scratch& folder, const std::string& statements, Word lines, Word triggers,
               const UnoStimulus& stimulus, std::int64_t most_cycles) {
  const Word pulled_up = 0xA5A5A & ~lines & ~triggers;
  const auto avr = load_uno(folder, statements, pulled_up);
  UnoRun run;
  bool playing = false;
  Word pins = 0;
  Word driven = 0;
  std::int64_t now = 0;
  while (avr->data[gpior0] != 2 && now < most_cycles) {
    if (avr_run(avr.get()) != cpu_Running) FAIL("the simulated AVR stopped");
    now = static_cast<std::int64_t>(avr->cycle);
    const Word before = std::exchange(pins, uno_pins(*avr));
    if (!playing && avr->data[gpior0] == 1) {
      if (run.calls.empty()) run.idle = pins & lines;
      run.calls.push_back({.begin = now});
    }
    playing = avr->data[gpior0] == 1;
    if (!playing) continue;
    run.calls.back().end = now;
    if ((pins & ~lines) != pulled_up) run.disturbed = true;
    if (pins != before) run.calls.back().changes.push_back({now, pins & lines});
    if (!stimulus) continue;
    const std::vector<WordChange>& first = run.calls.front().changes;
    const Word levels =
        stimulus(run.calls.size() - 1, first.empty() ? -1 : now - first.front().cycle) & triggers;
    if (levels != driven) drive_uno_pins(*avr, levels ^ driven, levels);
    driven = levels;
  }
  run.outputs = uno_pins(*avr, -1);
  run.interrupts_on = (avr->data[gpior1] & 0x80) != 0;
  return run;
}

std::vector<WordChange> aligned_with(std::vector<WordChange> changes, const std::vector<WordChange>& wanted) {
  if (changes.empty() || wanted.empty()) return changes;
  const std::int64_t shift = wanted.front().cycle - changes.front().cycle;
  for (WordChange& change : changes) change.cycle += shift;
  return changes;
}

}  // namespace phic::test
