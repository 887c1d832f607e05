/* Bare-metal firmware that calls the player as the emulator's driver asks, and stops at a breakpoint between.
 */
#include "tg.h"

enum { init, play, stop, busy, stalled, set_input, set_trigger, claim_gpio };

extern char ram_start[], data_end[], data_image[], ram_end[];

/* A call's number and arguments; its result goes in the first word. */
#define MAILBOX ((volatile int32_t*)0x20041000)

static int obey(int32_t call, unsigned first, int32_t second) {
  if (call == init) {
    const tg_hardware hardware = {first, (unsigned)second, (unsigned)MAILBOX[3], (unsigned)MAILBOX[4],
                                  (unsigned)MAILBOX[5]};
    return tg_init(&hardware);
  }
  if (call == play) return tg_play(first, second);
  if (call == busy) return tg_busy();
  if (call == stalled) return tg_stalled();
  if (call == stop) tg_stop();
#if TG_INPUTS
  if (call == set_input) tg_set_input(first, second);
#endif
#if TG_TRIGGERS
  if (call == set_trigger) tg_set_trigger(first, second);
#endif
  if (call == claim_gpio) *(volatile int32_t*)(0x40014004 + 8 * first) = second;
  return 1;
}

__attribute__((section(".entry"))) void entry(void) {
  for (volatile char* byte = ram_start; byte < ram_end; ++byte)
    *byte = byte < data_end ? data_image[byte - ram_start] : 0;
  for (;;) {
    __asm__ volatile("bkpt");
    MAILBOX[0] = obey(MAILBOX[0], (unsigned)MAILBOX[1], MAILBOX[2]);
  }
}
