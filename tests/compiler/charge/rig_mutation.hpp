#pragma once

#include <random>
#include <string>

#include "tests/compiler/charge/rig.hpp"

// Random changes to a rig's designs.
namespace phic::test {

// The program's option --rand-seed gives other mutations.
std::mt19937_64 mutation_source(std::size_t seed);

// Drops, swaps, replaces or adds a statement, makes two simultaneous, or changes a count.
std::string mutated(const std::string& text, const Rig& rig, std::mt19937_64& random);

struct PinDelay {
  std::string pin;
  int half_ticks = 0;
};

// Of up to three ticks, so that edges may meet or pass one another.
PinDelay random_delay(const Rig& rig, std::mt19937_64& random);
std::string with_delay(std::string board, const PinDelay& delay);

}  // namespace phic::test
