#include "tg.h"

#ifdef __AVR__
#include <avr/pgmspace.h>
#define TG_FLASH PROGMEM
#define TG_READ(variable, item) tg_read_flash(&(variable), &(item), sizeof(item))
static inline void tg_read_flash(void* to, const void* from, uint8_t size) {
  while (size-- > 0) ((uint8_t*)to)[size] = pgm_read_byte((const uint8_t*)from + size);
}
#else
#define TG_FLASH
#define TG_READ(variable, item) ((variable) = (item))
#endif

/* What a row does. A loop plays the rows from its `link` to the next END. */
#define TG_STATE 0U  /* state number `link`, for `amount` ticks */
#define TG_END 1U    /* ends a pass, a cycle or the start-up block */
#define TG_REPEAT 2U /* `amount` passes */
#define TG_MORE 3U   /* `amount` passes, and one more for each step of input `source` above its least */
#define TG_FEWER 4U  /* likewise, but one fewer */
#define TG_UNTIL 5U  /* passes until trigger `source` has been seen */

typedef struct {
  tg_count amount;
  tg_index link;
#if TG_INPUTS || TG_TRIGGERS
  tg_index source;
#endif
  uint8_t kind;
} tg_row;

/* design { */
#define TG_STARTUP 1U
#define TG_KEEPS 1
static const tg_row tg_rows[] TG_FLASH = {{1, 0, 0, TG_STATE}, {0, 0, 0, TG_END}};
static const tg_index tg_first_rows[] TG_FLASH = {0};
static const tg_lines tg_states[] TG_FLASH = {0};
static const tg_lines tg_keeps[] TG_FLASH = {0};
static const tg_value tg_least[] TG_FLASH = {0};
static const tg_value tg_most[] TG_FLASH = {0};
static const tg_count tg_initial[] TG_FLASH = {0};
/* } design */

static void tg_begin_cycle(tg_player* player) {
#if TG_INPUTS
  for (unsigned input = 0; input < TG_INPUTS; ++input) player->taken[input] = player->wanted[input];
#endif
  TG_READ(player->row, tg_first_rows[player->mode]);
  ++player->cycles;
}

static uint8_t tg_kind_of(tg_index row) {
  uint8_t kind;
  TG_READ(kind, tg_rows[row].kind);
  return kind;
}

static tg_index tg_link_of(tg_index row) {
  tg_index link;
  TG_READ(link, tg_rows[row].link);
  return link;
}

#if TG_INPUTS || TG_TRIGGERS
static tg_index tg_source_of(tg_index row) {
  tg_index source;
  TG_READ(source, tg_rows[row].source);
  return source;
}
#endif

/* Whether the loop has a pass to play. */
static int tg_enter_loop(tg_player* player) {
  const tg_index row = player->row;
  tg_count passes;
  TG_READ(passes, tg_rows[row].amount);
#if TG_INPUTS
  if (tg_kind_of(row) == TG_MORE) passes = (tg_count)(passes + player->taken[tg_source_of(row)]);
  if (tg_kind_of(row) == TG_FEWER) passes = (tg_count)(passes - player->taken[tg_source_of(row)]);
#endif
  if (passes == 0) {
    ++player->row;
    return 0;
  }
  player->loops[player->depth].row = row;
  player->loops[player->depth].passes = passes;
  ++player->depth;
  player->row = tg_link_of(row);
  return 1;
}

static void tg_leave_loop(tg_player* player) {
  --player->depth;
  player->row = (tg_index)(player->loops[player->depth].row + 1U);
}

static void tg_end_pass(tg_player* player) {
  tg_loop* loop = &player->loops[player->depth - 1];
#if TG_TRIGGERS
  if (tg_kind_of(loop->row) == TG_UNTIL) loop->passes = player->seen[tg_source_of(loop->row)] ? 1 : 2;
#endif
  if (--loop->passes > 0) {
    player->row = tg_link_of(loop->row);
  } else {
    tg_leave_loop(player);
  }
}

#if TG_TRIGGERS
/* The innermost `count` loops begin now, so their triggers forget what came before. */
static void tg_arm_triggers(tg_player* player, tg_index count) {
  for (; count > 0; --count) {
    const tg_index row = player->loops[player->depth - count].row;
    if (tg_kind_of(row) != TG_UNTIL) continue;
    const tg_index trigger = tg_source_of(row);
    /* In this order, an interrupt that raises the trigger in between is not lost. */
    player->seen[trigger] = 0;
    if (player->high[trigger]) player->seen[trigger] = 1;
  }
}
#endif

static void tg_play_state(tg_player* player) {
  const tg_index state = tg_link_of(player->row);
  tg_lines lines;
  TG_READ(lines, tg_states[state]);
#if TG_KEEPS
  tg_lines keep;
  TG_READ(keep, tg_keeps[state]);
  lines = (tg_lines)(lines | (player->lines & keep));
#endif
  player->lines = lines;
  TG_READ(player->ticks, tg_rows[player->row].amount);
  ++player->row;
}

static void tg_next_state(tg_player* player) {
  tg_index entered = 0; /* loops that have played nothing yet */
  for (uint8_t kind = tg_kind_of(player->row); kind != TG_STATE; kind = tg_kind_of(player->row)) {
    if (kind != TG_END) {
      if (tg_enter_loop(player)) ++entered;
    } else if (entered > 0) { /* an empty pass: so would every other be */
      tg_leave_loop(player);
      --entered;
    } else if (player->depth > 0) {
      tg_end_pass(player);
    } else {
      tg_begin_cycle(player);
    }
  }
#if TG_TRIGGERS
  tg_arm_triggers(player, entered);
#endif
  tg_play_state(player);
}

void tg_start(tg_player* player, unsigned mode) {
  player->cycles = 0;
  player->ticks = 0;
  player->lines = (tg_lines)(TG_IDLE & TG_ALL_LINES);
  player->row = TG_STARTUP;
  player->depth = 0;
  tg_set_mode(player, mode);
#if TG_INPUTS
  for (unsigned input = 0; input < TG_INPUTS; ++input) {
    tg_count initial;
    TG_READ(initial, tg_initial[input]);
    player->wanted[input] = initial;
  }
#endif
#if TG_TRIGGERS
  for (unsigned trigger = 0; trigger < TG_TRIGGERS; ++trigger) player->high[trigger] = 0;
#endif
}

uint32_t tg_step(tg_player* player, tg_word* word, uint32_t most) {
  if (player->ticks == 0) tg_next_state(player);
  const uint32_t ticks = player->ticks < most ? (uint32_t)player->ticks : most;
  player->ticks = (tg_count)(player->ticks - ticks);
#if TG_BSRR
  *word = player->lines | (tg_word)(player->lines ^ TG_ALL_LINES) << 16;
#else
  *word = player->lines;
#endif
  return ticks;
}

void tg_fill(tg_player* player, tg_word* buffer, size_t count) {
  volatile tg_word* next = buffer; /* or the compiler might call memset */
  while (count > 0) {
    tg_word word;
    size_t ticks = (size_t)tg_step(player, &word, count < 0x7FFFU ? (uint32_t)count : 0x7FFFU);
    for (count -= ticks; ticks > 0; --ticks) *next++ = word;
  }
}

uint32_t tg_cycles(const tg_player* player) { return player->cycles; }

void tg_set_mode(tg_player* player, unsigned mode) {
  player->mode = (tg_index)(mode < TG_MODES ? mode : TG_MODES - 1U);
}

#if TG_INPUTS
void tg_set_input(tg_player* player, unsigned input, tg_value value) {
  tg_value least;
  tg_value most;
  if (input >= TG_INPUTS) return;
  TG_READ(least, tg_least[input]);
  TG_READ(most, tg_most[input]);
  if (value < least) value = least;
  if (value > most) value = most;
  player->wanted[input] = (tg_count)((tg_count)value - (tg_count)least);
}
#endif

#if TG_TRIGGERS
void tg_set_trigger(tg_player* player, unsigned trigger, int high) {
  if (trigger >= TG_TRIGGERS) return;
  player->high[trigger] = high != 0;
  if (high) player->seen[trigger] = 1;
}
#endif
