#pragma once

#include "backends/mcu/score.hpp"

// Reshapes a score, without changing what it plays, until each beat is one word for the state machine. Beats
// in a row are then a segment, which the DMA sends as one block, and so is a ring with all its passes. Any
// other loop is written out in the list of blocks.
namespace phic::mcu::rp2040 {

inline constexpr Cycles shortest_pio_beat = 3;
inline constexpr std::int64_t dma_block_bytes = 16;
inline constexpr std::size_t pio_fifo_words = 8;

struct PioShape {
  Cycles longest_beat = 0;
  std::int64_t written_out_words = 0;  // a fixed loop of no more joins the segment around it
  std::int64_t lists = 1;
};

Score shaped_for_pio(Score score, const PioShape& shape);

// A loop that the DMA repeats by wrapping its read address.
bool is_ring(const Passage& passage);

// The most blocks that the score takes in a list. Throws ScoreTooLarge.
std::int64_t count_dma_blocks(const Score& score);

}  // namespace phic::mcu::rp2040
