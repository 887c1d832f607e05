#pragma once

#include <vector>

#include "compiler/program/scheduler.hpp"

// A shaped plan as runtime/tg.c reads it; that file says what the fields mean.
namespace phic::mcu::rp2040 {

// The GPIOs from the lowest line to the highest.
struct PinSpan {
  unsigned first = 0;
  unsigned count = 0;
};

struct PioStep {
  enum class Kind { send, ring, loop, arm, until };

  Kind kind = Kind::send;
  int slope = 0;
  std::size_t source = 0;
  std::uint32_t passes = 1;
  std::size_t length = 0;
  std::size_t first = 0;

  auto operator<=>(const PioStep&) const = default;
};

struct PioScript {
  std::size_t mode = 0;
  Word entry = 0;
  Word exit = 0;
  inputs::InputBox inputs;
  std::size_t first_step = 0;
  std::size_t steps = 0;
};

struct PioTables {
  std::vector<std::uint32_t> words;  // of every distinct segment
  std::size_t segments = 0;
  std::int64_t alignment = 4;  // bytes
  std::vector<PioStep> steps;
  std::vector<PioScript> scripts;  // the start-up block's is first
  std::int64_t lists = 1;
  std::int64_t list_blocks = 0;
  std::size_t largest_mode = 0;  // the one that needs them

  std::int64_t segment_bytes() const;
  std::int64_t list_bytes() const;
};

PioTables pack_pio_tables(const program::WholeWordPlan& plan, PinSpan pins, std::int64_t lists);

}  // namespace phic::mcu::rp2040
