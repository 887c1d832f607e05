#pragma once

#include <limits>

#include "compiler/inputs/input_box.hpp"
#include "compiler/program/program.hpp"

// From the design's pins and inputs to the program's lines and counts.
namespace phic::program {

inline Word lines_of(const Design& design, PinMask pins) {
  Word lines = 0;
  for (const Line& line : design.lines) lines |= (pins >> line.pin & 1) << line.bit;
  return lines;
}

inline Word all_lines(const Design& design) { return lines_of(design, ~PinMask{0}); }

// A step of the waveform: it keeps every line that it does not set.
inline State state_of_step(const Design& design, const Node* step) {
  const Word keep = lines_of(design, ~step->touched);
  return {design.word(step->exit) & ~keep, keep, step->ticks};
}

// How often a loop can play while the inputs are inside the box.
inline inputs::InputRange pass_range(const Count& count, const inputs::InputBox& inputs) {
  if (count.kind == Count::Kind::fixed) return {count.times, count.times};
  if (count.kind == Count::Kind::trigger) return {1, std::numeric_limits<std::int64_t>::max()};
  const inputs::InputRange& input = inputs[count.source];
  if (count.sign > 0) return {count.offset + input.least, count.offset + input.most};
  return {count.offset - input.most, count.offset - input.least};
}

// The same for any value of the inputs.
inline std::int64_t fewest_passes(const Design& design, const Count& count) {
  return pass_range(count, inputs::declared_ranges(design)).least;
}

inline std::int64_t most_passes(const Design& design, const Count& count) {
  return pass_range(count, inputs::declared_ranges(design)).most;
}

}  // namespace phic::program
