/* A cycle-exact player for the ATmega328P. A line's bit is its Arduino Uno pin: 0 to 7 are PD0 to PD7,
 * 8 to 13 are PB0 to PB5, and 14 to 19 (A0 to A5) are PC0 to PC5.
 *
 *   tg_init();
 *   tg_play(mode, 1);
 */
#ifndef TG_H_INCLUDED
#define TG_H_INCLUDED

#include <stdint.h>

/* design { */
#define TG_CPU_HZ 16000000UL
#define TG_ALL_LINES 0x1U
#define TG_IDLE 0x0U
#define TG_WATCHED_PINS 0x4U
#define TG_MODES 1
#define TG_INPUTS 1
typedef int32_t tg_value;
/* } design */

#define TG_FOREVER 0U

#ifdef __cplusplus
extern "C" {
#endif

/* Makes the lines outputs at their idle levels, and puts the inputs at their defaults. */
void tg_init(void);

/* Plays `cycles` cycles of the mode with no gap between them, or TG_FOREVER. The first call after tg_init
 * begins with the start-up block. Interrupts are off until it returns, and then the lines hold their levels.
 */
void tg_play(unsigned mode, uint16_t cycles);

#if TG_INPUTS
/* For later calls of tg_play. A value outside the input's range is clamped. */
void tg_set_input(unsigned input, tg_value value);
#endif

#ifdef __cplusplus
}
#endif

#endif
