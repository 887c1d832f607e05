/* The waveform as instructions. Each `out` falls on its cycle: the delays between them allow for the loops.
 *
 *   r0, r1     1 and 0
 *   r2         tg_stride
 *   r16..r19   delays and scratch
 *   the rest   loop counters, and port values that are needed too soon to work out
 */
#define __SFR_OFFSET 0
#include <avr/io.h>

.macro begin_routine name
  .global \name
  .type \name, @function
\name:
  .irp number, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29
  push r\number
  .endr
  clr r0
  inc r0
  lds r2, tg_stride
.endm

  .section .text.tg_routines, "ax", @progbits

.Lend_routine:
  .irp number, 29, 28, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2
  pop r\number
  .endr
  ret

/* design { */
begin_routine tg_routine_0
  jmp .Lend_routine
/* } design */
