/* A user's program for `--target avr`. */
#include "tg.h"

_Static_assert(TG_LINE_CLOCK == 4 && TG_LINE_SYNC == 8 && TG_LINE_OPEN == 16 && TG_ALL_LINES == 28, "lines");
_Static_assert(TG_MODES == 2 && TG_INPUTS == 1 && TG_TRIGGERS == 1 && TG_TRIGGER_START == 0, "counts");
_Static_assert(TG_IDLE == TG_LINE_OPEN && TG_WATCHED_PINS == 1UL << 14, "pins");
_Static_assert(TG_CPU_HZ == 16000000 && TG_FOREVER == 0, "constants");

/* The pointers hold each function to its type. */
int main(void) {
  void (*const init)(void) = tg_init;
  void (*const set_input)(unsigned, tg_value) = tg_set_input;
  void (*const play)(unsigned, uint16_t) = tg_play;
  init();
  set_input(TG_INPUT_PULSES, 5);
  play(TG_MODE_FREE, 2);
  play(TG_MODE_TRIGGERED, TG_FOREVER);
  return 0;
}
