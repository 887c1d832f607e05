#pragma once

#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "compiler/inputs/input_box.hpp"
#include "compiler/limits.hpp"
#include "compiler/program/fingerprint.hpp"

// Translation validation: what a player would play is compared with the waveform, without unrolling either.
// A difference is a fault in phic, and throws a std::logic_error.
namespace phic::program {

Fingerprint fingerprint_waveform(const Design& design, const Node* node, const Binding& binding);

// Values of the inputs for which a player has code of its own.
struct ModeCase {
  std::size_t mode = 0;
  inputs::InputBox inputs;
};

struct TestPlan {
  std::int64_t cycles_per_tick = 1;  // the fingerprints count these
  std::size_t entry_words = limits::verified_entry_words;
  std::vector<ModeCase> cases;
};

// What a player must play for one mode and one binding.
struct CycleTest {
  std::size_t mode = 0;
  const Binding& binding;
  const Fingerprint& startup;
  const Fingerprint& cycle;
  const std::set<Word>& entries;  // what the start-up block or any cycle may leave on the lines
};

// Visits every mode at each of inputs::test_points, and also inside and just outside each of the plan's
// cases. Tests with one binding come together.
void for_each_cycle_test(const Design& design, const TestPlan& plan,
                         const std::function<void(const CycleTest&)>& visit);

// Throws unless `matches`. No mode means the start-up block.
void require_match(const Design& design, std::optional<std::size_t> mode, bool matches);

// Plays one cycle of a mode, or with no mode the start-up block.
using CyclePlayer = std::function<Fingerprint(std::optional<std::size_t> mode, const Binding& binding)>;

// Runs those tests on a player that counts ticks, and whose tables do not depend on the inputs or the entry.
void verify_player(const Design& design, const CyclePlayer& player);

void verify_program(const Design& design, const Program& program);

}  // namespace phic::program
