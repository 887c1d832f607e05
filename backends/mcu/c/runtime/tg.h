/* A table player in C99: no heap, no library calls, and all of its state in a tg_player.
 *
 *   tg_player player;
 *   tg_start(&player, mode);
 *   tg_fill(&player, buffer, count);
 */
#ifndef TG_H_INCLUDED
#define TG_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

/* design { */
#define TG_ALL_LINES 0x1U
#define TG_IDLE 0x0U
#define TG_MODES 1
#define TG_INPUTS 1
#define TG_TRIGGERS 1
#define TG_DEPTH 1
#define TG_BSRR 0
typedef int32_t tg_value;
typedef uint8_t tg_word;
typedef uint8_t tg_lines;
typedef uint8_t tg_index;
typedef uint8_t tg_count;
/* } design */

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
  tg_index row;    /* of the loop */
  tg_count passes; /* still to play, this one included */
} tg_loop;

/* Use it only through the functions below. */
typedef struct {
  uint32_t cycles;
  tg_count ticks; /* left of this state */
  tg_lines lines;
  tg_index row;
  tg_index depth;
  volatile tg_index mode;
  tg_loop loops[TG_DEPTH];
#if TG_INPUTS
  volatile tg_count wanted[TG_INPUTS]; /* above the least value */
  tg_count taken[TG_INPUTS];
#endif
#if TG_TRIGGERS
  volatile uint8_t high[TG_TRIGGERS];
  volatile uint8_t seen[TG_TRIGGERS];
#endif
} tg_player;

/* Resets the player: inputs at their defaults, triggers low, the start-up block next, and then `mode`. */
void tg_start(tg_player* player, unsigned mode);

/* Writes the next `count` ticks, one word each. Cycle follows cycle without end. */
void tg_fill(tg_player* player, tg_word* buffer, size_t count);

/* Gives the next word and returns how many ticks it lasts, from 1 to `most` (your timer's range). */
uint32_t tg_step(tg_player* player, tg_word* word, uint32_t most);

/* How many cycles have begun. */
uint32_t tg_cycles(const tg_player* player);

/* The mode of the cycles that have not begun yet. */
void tg_set_mode(tg_player* player, unsigned mode);

#if TG_INPUTS
/* Likewise for an input. A value outside its range is clamped. */
void tg_set_input(tg_player* player, unsigned input, tg_value value);
#endif

#if TG_TRIGGERS
/* A `repeat until` ends after its pass if the trigger was high at any time since the loop began. */
void tg_set_trigger(tg_player* player, unsigned trigger, int high);
#endif

#ifdef __cplusplus
}
#endif

#endif
