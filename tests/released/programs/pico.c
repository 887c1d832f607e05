/* A user's program for `--target rp2040`. */
#include <stddef.h>

#include "tg.h"

_Static_assert(TG_LINE_CLOCK == 4 && TG_LINE_SYNC == 8 && TG_LINE_OPEN == 16 && TG_ALL_LINES == 28, "lines");
_Static_assert(TG_MODES == 2 && TG_INPUTS == 1 && TG_TRIGGERS == 1 && TG_IDLE == TG_LINE_OPEN, "counts");
_Static_assert(TG_CPU_HZ == 125000000 && TG_FOREVER == 0 && TG_ONCE == 1, "constants");
_Static_assert(29 + TG_PROGRAM_LENGTH <= 32, "the program fits at every offset that was allowed");
_Static_assert(offsetof(tg_hardware, pio) == 0 && offsetof(tg_hardware, state_machine) == 4 &&
                   offsetof(tg_hardware, program_offset) == 8 && offsetof(tg_hardware, data_channel) == 12 &&
                   offsetof(tg_hardware, control_channel) == 16,
               "an initialiser may give the fields in order");

/* The pointers hold each function to its type. */
int main(void) {
  int (*const init)(const tg_hardware*) = tg_init;
  int (*const play)(unsigned, int) = tg_play;
  void (*const stop)(void) = tg_stop;
  int (*const busy)(void) = tg_busy;
  int (*const stalled)(void) = tg_stalled;
  void (*const set_input)(unsigned, tg_value) = tg_set_input;
  void (*const set_trigger)(unsigned, int) = tg_set_trigger;

  const tg_hardware hardware = {0, 1, 29, 2, 3};
  if (!init(&hardware)) return 1;
  set_input(TG_INPUT_PULSES, 5);
  play(TG_MODE_FREE, TG_ONCE);
  while (busy()) continue;
  play(TG_MODE_TRIGGERED, TG_FOREVER);
  set_trigger(TG_TRIGGER_START, 1);
  stop();
  return stalled();
}
