/* The state machine takes one word for each state: the lines in its low bits, and above them the cycles
 * less 3. The data channel sends it segments of such words. After each, the control channel loads the data
 * channel's four registers from the next block of a list, which tg_play writes from the design's script. A
 * block that copies an address into the control channel is a jump. A jump starts that channel by its write
 * and never by chaining: on a busy bus, a chain can fire before the write has landed. */
#include "tg.h"

#if defined(PICO_RP2350) && PICO_RP2350
#error "This player is for the RP2040. The RP2350's registers differ."
#endif

/* A step of a script. Its passes are `passes` + `slope` * input `source`, modulo 2^32. */
#define TG_SEND 0U  /* `length` words of tg_segments from `first`, once */
#define TG_RING 1U  /* likewise for each pass; `length` is a power of two that divides `first` */
#define TG_LOOP 2U  /* the next `length` steps, for each pass */
#define TG_ARM 3U   /* trigger `source` forgets what came before */
#define TG_UNTIL 4U /* the next `length` steps until trigger `source`; at least `passes` times, 0 or 1 */

typedef struct {
  uint8_t kind;
  int8_t slope;
  uint16_t source;
  uint32_t passes;
  uint32_t length;
  uint32_t first;
} tg_step;

/* One cycle of a mode, from the levels `entry` and with the inputs inside their ranges. */
typedef struct {
  uint32_t mode;
  uint32_t entry;
  uint32_t exit;
  uint32_t first_step;
  uint32_t steps;
#if TG_INPUTS
  tg_value ranges[TG_INPUTS][2];
#endif
} tg_script;

/* design { */
#define TG_FIRST_PIN 0U
#define TG_PIN_COUNT 1U
#define TG_LISTS 2
#define TG_LIST_BLOCKS 4U
static volatile uint32_t tg_segments[] = {0};
static const tg_step tg_steps[] = {{TG_SEND, 0, 0, 1, 1, 0}};
static const tg_script tg_scripts[] = {{0, 0, 0, 0, 0, {{0, 0}}}, {0, 0, 0, 0, 1, {{0, 0}}}};
static const tg_value tg_least[] = {0};
static const tg_value tg_most[] = {0};
static const tg_value tg_initial[] = {0};
/* } design */

#define TG_REGISTER(address) (*(volatile uint32_t*)(uintptr_t)(address))
#define TG_ADDRESS(pointer) ((uint32_t)(uintptr_t)(pointer))
#define TG_SET_BITS 0x2000U /* aliases of a register that change only the bits written */
#define TG_CLEAR_BITS 0x3000U

#define TG_RESET 0x4000C000U
#define TG_RESET_DONE 0x4000C008U
#define TG_GPIO_CTRL(pin) (0x40014004U + 8U * (pin))
#define TG_GPIO_PAD(pin) (0x4001C004U + 4U * (pin))
#define TG_GPIO_FUNCTION(pio) (6U + (pio))

#define TG_PIO (0x50200000U + 0x100000U * tg_used.pio)
#define TG_PIO_FSTAT (TG_PIO + 0x04U)
#define TG_PIO_FDEBUG (TG_PIO + 0x08U)
#define TG_PIO_TXF (TG_PIO + 0x10U + 4U * tg_used.state_machine)
#define TG_PIO_PADOUT (TG_PIO + 0x3CU)
#define TG_PIO_MEMORY (TG_PIO + 0x48U + 4U * tg_used.program_offset)
#define TG_SM_CLKDIV (TG_PIO + 0xC8U + 0x18U * tg_used.state_machine)
#define TG_SM_EXECCTRL (TG_SM_CLKDIV + 0x04U)
#define TG_SM_SHIFTCTRL (TG_SM_CLKDIV + 0x08U)
#define TG_SM_INSTR (TG_SM_CLKDIV + 0x10U)
#define TG_SM_PINCTRL (TG_SM_CLKDIV + 0x14U)
#define TG_SM_ENABLE (1U << tg_used.state_machine)
#define TG_SM_RESTART (TG_SM_ENABLE << 4)
#define TG_SM_TXFULL (TG_SM_ENABLE << 16)
#define TG_SM_TXEMPTY (TG_SM_ENABLE << 24)
#define TG_SM_TXSTALL (TG_SM_ENABLE << 24)

#define TG_DMA_READ(channel) (0x50000000U + 0x40U * (channel))
#define TG_DMA_WRITE(channel) (TG_DMA_READ(channel) + 0x04U)
#define TG_DMA_COUNT(channel) (TG_DMA_READ(channel) + 0x08U)
#define TG_DMA_CTRL_TRIG(channel) (TG_DMA_READ(channel) + 0x0CU)
#define TG_DMA_CTRL(channel) (TG_DMA_READ(channel) + 0x10U)
#define TG_DMA_COUNT_THEN_READ(channel) (TG_DMA_READ(channel) + 0x38U)
#define TG_DMA_READ_TRIG(channel) (TG_DMA_READ(channel) + 0x3CU)
#define TG_DMA_ABORT 0x50000444U
#define TG_DMA_WORDS 0x20000BU /* enabled, high priority, 32 bits at a time, no interrupt */
#define TG_DMA_STEP_READ 0x10U
#define TG_DMA_STEP_WRITE 0x20U
#define TG_DMA_RING(bits) ((bits) << 6)
#define TG_DMA_RING_ON_WRITE 0x400U
#define TG_DMA_CHAIN(channel) ((channel) << 11) /* to itself is to nothing */
#define TG_DMA_PACE(request) ((request) << 15)
#define TG_DMA_UNPACED TG_DMA_PACE(0x3FU)
#define TG_DMA_BUSY 0x1000000U

#define TG_BLOCK_WORDS 4U
#define TG_UNCHAINED (TG_DMA_UNPACED | TG_DMA_CHAIN(tg_used.data_channel))
#define TG_NOT_HALTED 0xFFFFFFFFU

typedef struct __attribute__((aligned(8))) {
  uint32_t words[TG_BLOCK_WORDS * TG_LIST_BLOCKS]; /* blocks from the start, and forks from the end */
  uint32_t after_cycle[2]; /* where to go after the first cycle, and after any other */
} tg_list;

/* The ways on from a trigger's loop. Its test sends the control channel `count` and then an address: `leave`,
 * or `again` if the read wraps at 8 bytes. */
typedef struct {
  uint32_t again;
  uint32_t count;
  uint32_t leave;
  uint32_t test;
} tg_fork;

typedef struct {
  volatile uint32_t* block;
  volatile tg_fork* fork;
} tg_writer;

typedef enum { tg_unset, tg_fresh, tg_resting, tg_looping, tg_ending, tg_draining } tg_phase;

static tg_hardware tg_used;
static tg_phase tg_now;
static volatile tg_list tg_lists[TG_LISTS];
static unsigned tg_newest;           /* list */
static uint32_t tg_newest_exit;      /* the levels at the end of its cycles */
static volatile uint32_t tg_halt[4]; /* the last block: it copies FDEBUG to tg_halt_flags */
static volatile uint32_t tg_halt_flags;
#if TG_INPUTS
static tg_value tg_inputs[TG_INPUTS];
#endif
#if TG_TRIGGERS
/* These hold a tg_test_control. */
static volatile uint32_t tg_high[TG_TRIGGERS];
static volatile uint32_t tg_seen[TG_TRIGGERS];
#endif

static void tg_add_block(tg_writer* writer, uint32_t from, uint32_t to, uint32_t count, uint32_t control) {
  *writer->block++ = from;
  *writer->block++ = to;
  *writer->block++ = count;
  *writer->block++ = control | TG_DMA_WORDS;
}

static void tg_add_jump(tg_writer* writer, const volatile uint32_t* address) {
  tg_add_block(writer, TG_ADDRESS(address), TG_DMA_READ_TRIG(tg_used.control_channel), 1, TG_UNCHAINED);
}

static void tg_add_segment(tg_writer* writer, const tg_step* step, uint32_t passes) {
  uint32_t ring_bits = 0;
  while (step->kind == TG_RING && 1U << ring_bits < 4U * step->length) ++ring_bits;
  tg_add_block(writer, TG_ADDRESS(&tg_segments[step->first]), TG_PIO_TXF, passes * step->length,
               TG_DMA_STEP_READ | TG_DMA_RING(ring_bits) | TG_DMA_CHAIN(tg_used.control_channel) |
                   TG_DMA_PACE(8U * tg_used.pio + tg_used.state_machine));
}

static void tg_add_steps(tg_writer* writer, const tg_step* step, uint32_t count);

#if TG_TRIGGERS
static void tg_add_copy(tg_writer* writer, const volatile uint32_t* from, uint32_t to) {
  tg_add_block(writer, TG_ADDRESS(from), to, 1, TG_DMA_UNPACED | TG_DMA_CHAIN(tg_used.control_channel));
}

/* The control word of the block that takes a fork. */
static uint32_t tg_test_control(int high) {
  return TG_DMA_WORDS | TG_DMA_STEP_READ | TG_DMA_STEP_WRITE | TG_DMA_RING(high ? 0U : 3U) | TG_UNCHAINED;
}

static void tg_add_until(tg_writer* writer, const tg_step* step) {
  volatile tg_fork* fork = --writer->fork;
  if (step->passes == 0) tg_add_jump(writer, &fork->test);
  fork->again = TG_ADDRESS(writer->block);
  tg_add_steps(writer, step + 1, step->length);
  fork->test = TG_ADDRESS(writer->block);
  tg_add_copy(writer, &tg_seen[step->source], TG_ADDRESS(writer->block + 7)); /* the next block's control */
  tg_add_block(writer, TG_ADDRESS(&fork->count), TG_DMA_COUNT_THEN_READ(tg_used.control_channel), 2, 0);
  fork->count = TG_BLOCK_WORDS;
  fork->leave = TG_ADDRESS(writer->block);
}
#endif

static void tg_add_steps(tg_writer* writer, const tg_step* step, uint32_t count) {
  for (const tg_step* end = step + count; step < end; ++step) {
    uint32_t passes = step->passes;
#if TG_INPUTS
    if (step->slope != 0) passes += (uint32_t)step->slope * (uint32_t)tg_inputs[step->source];
#endif
    if (step->kind <= TG_RING && passes > 0) tg_add_segment(writer, step, passes);
    if (step->kind == TG_LOOP) {
      for (; passes > 0; --passes) tg_add_steps(writer, step + 1, step->length);
    }
#if TG_TRIGGERS
    if (step->kind == TG_ARM) tg_add_copy(writer, &tg_high[step->source], TG_ADDRESS(&tg_seen[step->source]));
    if (step->kind == TG_UNTIL) tg_add_until(writer, step);
#endif
    if (step->kind == TG_LOOP || step->kind == TG_UNTIL) step += step->length;
  }
}

/* Null only if something else has changed the lines. The first script is the start-up block's. */
static const tg_script* tg_find_script(unsigned mode, uint32_t entry) {
  for (unsigned index = 1; index < sizeof tg_scripts / sizeof tg_scripts[0]; ++index) {
    const tg_script* script = &tg_scripts[index];
    int fits = script->mode == mode && script->entry == entry;
#if TG_INPUTS
    for (unsigned input = 0; input < TG_INPUTS; ++input) {
      if (tg_inputs[input] < script->ranges[input][0] || tg_inputs[input] > script->ranges[input][1])
        fits = 0;
    }
#endif
    if (fits) return script;
  }
  return 0;
}

static void tg_add_script(tg_writer* writer, const tg_script* script) {
  tg_add_steps(writer, &tg_steps[script->first_step], script->steps);
}

static void tg_write_list(volatile tg_list* list, const tg_script* first, int once) {
  const tg_script* later = tg_find_script(first->mode, first->exit);
  tg_writer writer = {list->words, (volatile tg_fork*)list->words + TG_LIST_BLOCKS};
  if (tg_now == tg_fresh) tg_add_script(&writer, &tg_scripts[0]);
  if (first->first_step != later->first_step) {
    tg_add_script(&writer, first);
    tg_add_jump(&writer, &list->after_cycle[0]);
  }
  list->after_cycle[0] = once ? TG_ADDRESS(tg_halt) : TG_ADDRESS(writer.block);
  list->after_cycle[1] = list->after_cycle[0];
  tg_add_script(&writer, later);
  tg_add_jump(&writer, &list->after_cycle[1]);
}

static void tg_redirect(volatile tg_list* list, const volatile uint32_t* block) {
  list->after_cycle[0] = TG_ADDRESS(block);
  list->after_cycle[1] = TG_ADDRESS(block);
}

static int tg_newest_has_begun(void) {
  const uint32_t offset =
      TG_REGISTER(TG_DMA_READ(tg_used.control_channel)) - TG_ADDRESS(tg_lists[tg_newest].words);
  return offset < 16U * TG_LIST_BLOCKS;
}

static void tg_halt_machine(void) {
  TG_REGISTER(TG_PIO + TG_CLEAR_BITS) = TG_SM_ENABLE;
  TG_REGISTER(TG_PIO + TG_SET_BITS) = TG_SM_RESTART;
  TG_REGISTER(TG_SM_INSTR) = tg_used.program_offset; /* jmp */
  TG_REGISTER(TG_PIO_FDEBUG) = TG_SM_TXSTALL;
}

/* The state machine starts only when its FIFO is full, so that the first states are exact too. */
static void tg_launch(const volatile tg_list* list) {
  const unsigned control = tg_used.control_channel;
  tg_halt_machine();
  tg_halt_flags = TG_NOT_HALTED;
  TG_REGISTER(TG_DMA_READ(control)) = TG_ADDRESS(list->words);
  TG_REGISTER(TG_DMA_WRITE(control)) = TG_DMA_READ(tg_used.data_channel);
  TG_REGISTER(TG_DMA_COUNT(control)) = TG_BLOCK_WORDS;
  TG_REGISTER(TG_DMA_CTRL_TRIG(control)) = TG_DMA_WORDS | TG_DMA_STEP_READ | TG_DMA_STEP_WRITE |
                                           TG_DMA_RING(4U) | TG_DMA_RING_ON_WRITE | TG_DMA_CHAIN(control) |
                                           TG_DMA_UNPACED;
  while (!(TG_REGISTER(TG_PIO_FSTAT) & TG_SM_TXFULL) && tg_halt_flags == TG_NOT_HALTED) {
  }
  if (tg_halt_flags != TG_NOT_HALTED) tg_halt_flags = 0; /* all of it fits in the FIFO */
  TG_REGISTER(TG_PIO_FDEBUG) = TG_SM_TXSTALL;
  TG_REGISTER(TG_SM_INSTR) = 0x80A0U; /* pull */
  TG_REGISTER(TG_PIO + TG_SET_BITS) = TG_SM_ENABLE;
}

static void tg_abort_channel(unsigned channel) {
  TG_REGISTER(TG_DMA_CTRL(channel)) = TG_DMA_CHAIN(channel);
  TG_REGISTER(TG_DMA_ABORT) = 1U << channel;
  while (TG_REGISTER(TG_DMA_CTRL(channel)) & TG_DMA_BUSY) {
  }
}

/* Each pin is at its idle level before it is handed to the PIO. */
static void tg_take_pins(void) {
  for (unsigned pin = TG_FIRST_PIN; pin < TG_FIRST_PIN + TG_PIN_COUNT; ++pin) {
    if (!(TG_ALL_LINES >> pin & 1U)) continue;
    TG_REGISTER(TG_SM_PINCTRL) = 1U << 26 | pin << 5;
    TG_REGISTER(TG_SM_INSTR) = 0xE000U | (TG_IDLE >> pin & 1U); /* set pins */
    TG_REGISTER(TG_SM_INSTR) = 0xE081U;                         /* set pindirs, 1 */
    TG_REGISTER(TG_GPIO_CTRL(pin)) = TG_GPIO_FUNCTION(tg_used.pio);
    TG_REGISTER(TG_GPIO_PAD(pin) + TG_CLEAR_BITS) = 0x80U; /* output disable */
  }
  TG_REGISTER(TG_SM_PINCTRL) = TG_PIN_COUNT << 20 | TG_FIRST_PIN;
}

static void tg_load_program(void) {
  const unsigned offset = tg_used.program_offset;
  TG_REGISTER(TG_PIO_MEMORY) = 0x6000U | TG_PIN_COUNT;              /* out pins */
  TG_REGISTER(TG_PIO_MEMORY + 4U) = 0x6020U | (32U - TG_PIN_COUNT); /* out x */
  TG_REGISTER(TG_PIO_MEMORY + 8U) = 0x0040U | (offset + 2U);        /* jmp x--, to itself */
  TG_REGISTER(TG_SM_CLKDIV) = 1U << 16;
  TG_REGISTER(TG_SM_EXECCTRL) = (offset + 2U) << 12 | offset << 7; /* wrap */
  TG_REGISTER(TG_SM_SHIFTCTRL) = 0;
  while (!(TG_REGISTER(TG_PIO_FSTAT) & TG_SM_TXEMPTY)) TG_REGISTER(TG_SM_INSTR) = 0x8080U; /* pull noblock */
  TG_REGISTER(TG_SM_SHIFTCTRL) = 1U << 30 | 1U << 19 | 1U << 17; /* join, shift right, autopull */
}

static int tg_can_use(const tg_hardware* hardware) {
  if (hardware->pio > 1 || hardware->state_machine > 3 || hardware->program_offset > 32 - TG_PROGRAM_LENGTH ||
      hardware->data_channel > 11 || hardware->control_channel > 11 ||
      hardware->data_channel == hardware->control_channel) {
    return 0;
  }
  const uint32_t blocks =
      1U << 2 | 1U << 5 | 1U << 8 | 1U << (10U + hardware->pio); /* DMA, GPIO, pads, PIO */
  TG_REGISTER(TG_RESET + TG_CLEAR_BITS) = blocks;
  while ((TG_REGISTER(TG_RESET_DONE) & blocks) != blocks) {
  }
  for (unsigned pin = TG_FIRST_PIN; pin < TG_FIRST_PIN + TG_PIN_COUNT; ++pin) {
    const int same_pio = (TG_REGISTER(TG_GPIO_CTRL(pin)) & 0x1FU) == TG_GPIO_FUNCTION(hardware->pio);
    if (same_pio && !(TG_ALL_LINES >> pin & 1U)) return 0;
  }
  return 1;
}

int tg_init(const tg_hardware* hardware) {
  if (!tg_can_use(hardware)) return 0;
  if (tg_now != tg_unset) {
    tg_abort_channel(tg_used.control_channel);
    tg_abort_channel(tg_used.data_channel);
    tg_halt_machine();
  }
  tg_used = *hardware;
  tg_halt_machine();
  tg_load_program();
  tg_take_pins();
  tg_writer writer = {tg_halt, 0};
  tg_add_block(&writer, TG_PIO_FDEBUG, TG_ADDRESS(&tg_halt_flags), 1, TG_UNCHAINED);
  tg_halt_flags = 0;
  tg_now = tg_fresh;
#if TG_INPUTS
  for (unsigned input = 0; input < TG_INPUTS; ++input) tg_set_input(input, tg_initial[input]);
#endif
#if TG_TRIGGERS
  for (unsigned trigger = 0; trigger < TG_TRIGGERS; ++trigger) tg_set_trigger(trigger, 0);
#endif
  return 1;
}

int tg_play(unsigned mode, int once) {
  const int playing = tg_busy();
  if (tg_now == tg_unset) return 0;
  if (playing && (TG_LISTS == 1 || tg_now != tg_looping || !tg_newest_has_begun())) return 0;
  uint32_t entry = playing ? tg_newest_exit : TG_REGISTER(TG_PIO_PADOUT) & TG_ALL_LINES;
  if (tg_now == tg_fresh) entry = tg_scripts[0].exit;
  const tg_script* first = tg_find_script(mode < TG_MODES ? mode : TG_MODES - 1U, entry);
  if (!first) return 0;

  volatile tg_list* old = &tg_lists[tg_newest];
  tg_newest = TG_LISTS - 1U - tg_newest;
  tg_newest_exit = first->exit;
  tg_write_list(&tg_lists[tg_newest], first, once);
  if (playing) {
    tg_redirect(old, tg_lists[tg_newest].words);
  } else {
    tg_launch(&tg_lists[tg_newest]);
  }
  tg_now = once ? tg_ending : tg_looping;
  return 1;
}

void tg_stop(void) {
  if (tg_now != tg_looping) return;
  tg_redirect(&tg_lists[tg_newest], tg_halt);
  tg_now = tg_ending;
}

int tg_busy(void) {
  if (tg_now == tg_ending && tg_halt_flags != TG_NOT_HALTED) {
    TG_REGISTER(TG_PIO_FDEBUG) = TG_SM_TXSTALL; /* so that the next stall is the end */
    tg_now = tg_draining;
  }
  if (tg_now == tg_draining && (TG_REGISTER(TG_PIO_FDEBUG) & TG_SM_TXSTALL)) tg_now = tg_resting;
  return tg_now >= tg_looping;
}

int tg_stalled(void) {
  const uint32_t flags = TG_REGISTER(TG_PIO_FDEBUG);
  return ((tg_halt_flags == TG_NOT_HALTED ? flags : tg_halt_flags) & TG_SM_TXSTALL) != 0;
}

#if TG_INPUTS
void tg_set_input(unsigned input, tg_value value) {
  if (input >= TG_INPUTS) return;
  if (value < tg_least[input]) value = tg_least[input];
  if (value > tg_most[input]) value = tg_most[input];
  tg_inputs[input] = value;
}
#endif

#if TG_TRIGGERS
void tg_set_trigger(unsigned trigger, int high) {
  if (trigger >= TG_TRIGGERS) return;
  tg_high[trigger] = tg_test_control(high);
  if (!high) return;
  /* If the DMA is arming the trigger now, its copy of the old level must land first. */
  for (volatile unsigned wait = 0; wait < 8; ++wait) {
  }
  tg_seen[trigger] = tg_test_control(1);
}
#endif
