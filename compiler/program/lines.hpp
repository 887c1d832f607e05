#pragma once

#include "compiler/program/program.hpp"

// From the design's pins and inputs to the program's lines and counts.
namespace phic::program {

inline Word all_lines(const Design& design) {
  Word lines = 0;
  for (const Line& line : design.lines) lines |= Word{1} << line.bit;
  return lines;
}

// A step of the waveform: it keeps every line that it does not set.
inline State state_of_step(const Design& design, const Node* step) {
  State state{.ticks = step->ticks};
  for (const Line& line : design.lines) {
    if ((step->touched & mask_of(line.pin)) == 0) state.keep |= Word{1} << line.bit;
  }
  state.word = design.word(step->exit) & ~state.keep;
  return state;
}

// The ends of the range of a count that comes from an input.
inline std::int64_t fewest_passes(const Design& design, const Count& count) {
  const Input& input = design.inputs[count.source];
  return count.sign > 0 ? count.offset + input.least : count.offset - input.most;
}

inline std::int64_t most_passes(const Design& design, const Count& count) {
  const Input& input = design.inputs[count.source];
  return count.sign > 0 ? count.offset + input.most : count.offset - input.least;
}

}  // namespace phic::program
