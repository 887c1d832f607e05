#pragma once

#include "backends/mcu/cpu_clock.hpp"

// Reshapes a schedule for the PIO and the DMA, without changing what it plays.
//
// The state machine takes one word for each state. The DMA has no loop counter: it follows a list of blocks,
// and a block sends a segment, which is a row of words. Only a ring repeats within one block: a segment of a
// power of two words, in which the DMA's read address wraps.
//
// An example, with each state's cycles after its name, where a word can hold for 1000 cycles:
//
//   A:4800  loop 2 { B:10 C:10 }  loop 500 { D:8 E:4 F:4 }  G:160
//
// 1. The DMA decides what follows a cycle or a trigger's pass while the last words are still in the FIFO. So
//    that it decides late, those words are made short: G:160 becomes five words of 32 cycles.
// 2. A state too long for a word is split: A:4800 becomes A:900 loop 3 { A:1000 } A:900.
// 3. Each loop takes its cheapest form. The two short ones are unrolled into the segment around them. The
//    long one becomes a ring, once D is halved to give it 4 words. Any other loop takes blocks for each pass.
//
// Three blocks are left:
//
//   send      A:900 A:1000 A:1000 A:1000 A:900 B:10 C:10 B:10 C:10
//   ring 500  D:4 D:4 E:4 F:4
//   send      G:32 G:32 G:32 G:32 G:32
namespace phic::mcu::rp2040 {

inline constexpr Cycles shortest_pio_state = 3;
inline constexpr std::int64_t dma_block_bytes = 16;
inline constexpr std::size_t pio_fifo_words = 8;

struct PioShape {
  Cycles longest_state = 0;
  std::int64_t unrolled_words = 0;  // a fixed loop of no more joins the segment around it
  std::int64_t lists = 1;
};

program::CycleSchedule shaped_for_pio(program::CycleSchedule schedule, const PioShape& shape);

// A loop that the DMA repeats by wrapping its read address.
bool is_ring(const program::ScheduleItem& item);

// The most blocks that the schedule takes in a list. Throws ScheduleTooLarge.
std::int64_t count_dma_blocks(const program::CycleSchedule& schedule);

}  // namespace phic::mcu::rp2040
