/* A player for the RP2040: one PIO state machine, fed by two DMA channels. A line's bit is its GPIO.
 *
 *   const tg_hardware hardware = {pio, state_machine, program_offset, data_channel, control_channel};
 *   tg_init(&hardware);
 *   tg_play(mode, TG_FOREVER);
 */
#ifndef TG_H_INCLUDED
#define TG_H_INCLUDED

#include <stdint.h>

/* design { */
#define TG_CPU_HZ 125000000UL
#define TG_ALL_LINES 0x1U
#define TG_IDLE 0x0U
#define TG_MODES 1
#define TG_INPUTS 1
#define TG_TRIGGERS 1
typedef int32_t tg_value;
/* } design */

#define TG_PROGRAM_LENGTH 3U /* PIO instructions */
#define TG_FOREVER 0
#define TG_ONCE 1

#ifdef __cplusplus
extern "C" {
#endif

/* What the player may use. Nothing else may use it meanwhile. */
typedef struct {
  unsigned pio;            /* 0 or 1 */
  unsigned state_machine;  /* 0 to 3 */
  unsigned program_offset; /* 0 to 29 */
  unsigned data_channel;   /* DMA, 0 to 11 */
  unsigned control_channel;
} tg_hardware;

/* Makes the lines outputs at their idle levels, and puts the inputs at their defaults. clk_sys must run at
 * TG_CPU_HZ. Returns 0, and does nothing, if a number is out of range or if a GPIO that lies between two
 * lines belongs to the same PIO. */
int tg_init(const tg_hardware* hardware);

/* Plays the mode TG_ONCE or TG_FOREVER, with the inputs as they are now; the first call after tg_init begins
 * with the start-up block. During TG_FOREVER it asks for a change at the end of a cycle, with no gap.
 * Returns 0, and does nothing, while an earlier change or stop is still to come, or if the design has no
 * other mode and no input to change to. */
int tg_play(unsigned mode, int once);

/* Asks for a stop at the end of a cycle. The lines then hold their levels. */
void tg_stop(void);

/* Whether ticks are still to be played. */
int tg_busy(void);

/* Whether the DMA has been late since playing began, which stretched a state. */
int tg_stalled(void);

#if TG_INPUTS
/* For later calls of tg_play. A value outside the input's range is clamped. */
void tg_set_input(unsigned input, tg_value value);
#endif

#if TG_TRIGGERS
/* A `repeat until` ends after its pass if the trigger was high at any time since the loop began. */
void tg_set_trigger(unsigned trigger, int high);
#endif

#ifdef __cplusplus
}
#endif

#endif
