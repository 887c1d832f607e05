#pragma once

#include <functional>
#include <optional>

#include "compiler/program/fingerprint.hpp"

// The last line of defence: what a player would play is compared with the waveform, without unrolling either.
// A difference is a fault in phic, and throws a std::logic_error.
namespace phic::program {

Fingerprint fingerprint_waveform(const Design& design, const Node* node, const Binding& binding);

// Plays one cycle of a mode, or with no mode the start-up block.
using CyclePlayer = std::function<Fingerprint(std::optional<std::size_t> mode, const Binding& binding)>;

// Tries every mode after the start-up block and after each other, with the inputs at their defaults and at
// and next to the ends of their ranges, and with triggers that come at once and late.
void verify_player(const Design& design, const CyclePlayer& player);

void verify_program(const Design& design, const Program& program);

}  // namespace phic::program
