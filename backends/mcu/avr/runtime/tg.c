#include "tg.h"

#include <avr/interrupt.h>
#include <avr/io.h>

#if !defined(__AVR_ATmega328P__) && !defined(__AVR_ATmega328__)
#error "This player is for the ATmega328P."
#endif
#if defined(F_CPU) && F_CPU != TG_CPU_HZ
#error "The delays were counted for another clock: give F_CPU to phic build as --cpu-clock."
#endif

#define TG_PORT_D(pins) ((uint8_t)((uint32_t)(pins)))
#define TG_PORT_B(pins) ((uint8_t)((uint32_t)(pins) >> 8 & 0x3F))
#define TG_PORT_C(pins) ((uint8_t)((uint32_t)(pins) >> 14 & 0x3F))

/* The routines read these. */
uint8_t tg_starting;
uint16_t tg_cycles;
uint8_t tg_stride; /* taken from tg_cycles after each cycle */

#if TG_INPUTS
static tg_value tg_inputs[TG_INPUTS];
#endif

/* design { */
static const tg_value tg_least[] = {0};
static const tg_value tg_most[] = {0};
static const tg_value tg_initial[] = {0};
void tg_routine_0(void);
static void tg_run(unsigned mode) {
  if (mode == 0) tg_routine_0();
}
/* } design */

static void tg_drive(volatile uint8_t* port, volatile uint8_t* direction, uint8_t lines, uint8_t levels) {
  if (lines == 0) return;
  *port = (uint8_t)((*port & ~lines) | levels);
  *direction |= lines;
}

void tg_init(void) {
  const uint8_t status = SREG;
  cli();
  tg_drive(&PORTB, &DDRB, TG_PORT_B(TG_ALL_LINES), TG_PORT_B(TG_IDLE));
  tg_drive(&PORTC, &DDRC, TG_PORT_C(TG_ALL_LINES), TG_PORT_C(TG_IDLE));
  tg_drive(&PORTD, &DDRD, TG_PORT_D(TG_ALL_LINES), TG_PORT_D(TG_IDLE));
  SREG = status;
  tg_starting = 1;
#if TG_INPUTS
  for (unsigned input = 0; input < TG_INPUTS; ++input) tg_inputs[input] = tg_initial[input];
#endif
}

#if TG_WATCHED_PINS
/* A port's pin-change flag remembers its trigger between looks, so the flag is borrowed meanwhile. */
static void tg_run_with_triggers(unsigned mode) {
  const uint8_t flags = (TG_PORT_B(TG_WATCHED_PINS) ? 1 << PCIF0 : 0) |
                        (TG_PORT_C(TG_WATCHED_PINS) ? 1 << PCIF1 : 0) |
                        (TG_PORT_D(TG_WATCHED_PINS) ? 1 << PCIF2 : 0);
  const uint8_t enabled = PCICR;
  const uint8_t masks[] = {PCMSK0, PCMSK1, PCMSK2};
  if (TG_PORT_B(TG_WATCHED_PINS)) PCMSK0 = TG_PORT_B(TG_WATCHED_PINS);
  if (TG_PORT_C(TG_WATCHED_PINS)) PCMSK1 = TG_PORT_C(TG_WATCHED_PINS);
  if (TG_PORT_D(TG_WATCHED_PINS)) PCMSK2 = TG_PORT_D(TG_WATCHED_PINS);
  PCICR = enabled | flags;
  tg_run(mode);
  PCICR = enabled;
  PCMSK0 = masks[0];
  PCMSK1 = masks[1];
  PCMSK2 = masks[2];
  PCIFR = flags;
}
#endif

void tg_play(unsigned mode, uint16_t cycles) {
  const uint8_t status = SREG;
  cli();
  if (mode >= TG_MODES) mode = TG_MODES - 1U;
  tg_stride = cycles != TG_FOREVER;
  tg_cycles = cycles != TG_FOREVER ? cycles : 1;
#if TG_WATCHED_PINS
  tg_run_with_triggers(mode);
#else
  tg_run(mode);
#endif
  tg_starting = 0;
  SREG = status;
}

#if TG_INPUTS
void tg_set_input(unsigned input, tg_value value) {
  if (input >= TG_INPUTS) return;
  if (value < tg_least[input]) value = tg_least[input];
  if (value > tg_most[input]) value = tg_most[input];
  tg_inputs[input] = value;
}
#endif
