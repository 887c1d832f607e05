/* A user's program for `--target c`. It prints a digit for each tick: 4 OPEN + 2 SYNC + CLOCK. */
#include <stdio.h>

#include "tg.h"

_Static_assert(TG_LINE_CLOCK == 4 && TG_LINE_SYNC == 8 && TG_LINE_OPEN == 16 && TG_ALL_LINES == 28, "lines");
_Static_assert(TG_MODES == 2 && TG_INPUTS == 1 && TG_TRIGGERS == 1, "counts");
_Static_assert(TG_IDLE == TG_LINE_OPEN && !TG_BSRR && sizeof(tg_word) == 1, "words");

static void print(tg_word word) { putchar('0' + (word >> 2)); }

int main(void) {
  tg_player player;
  tg_word words[120];
  const tg_value pulses = 5;
  tg_start(&player, TG_MODE_FREE);
  tg_set_input(&player, TG_INPUT_PULSES, pulses);
  tg_fill(&player, words, 120);
  for (int tick = 0; tick < 120; ++tick) print(words[tick]);
  putchar('\n');
  if (tg_cycles(&player) != 3) return 1;

  tg_start(&player, TG_MODE_FREE);
  tg_set_mode(&player, TG_MODE_TRIGGERED);
  for (int tick = 0; tick < 120; ++tick) {
    tg_word word;
    tg_set_trigger(&player, TG_TRIGGER_START, tick == 35);
    if (tg_step(&player, &word, 1) != 1) return 2;
    print(word);
  }
  putchar('\n');
  return 0;
}
