#include <algorithm>

#include <doctest/doctest.h>

#include "compiler/program/builder.hpp"
#include "compiler/program/verify.hpp"
#include "tests/support/crowded_design.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

void play_routine(const program::Program& program, program::RoutineId id, const Binding& binding,
                  std::vector<Word>& words) {
  for (const program::Op& op : program.routines[id].ops) {
    if (op.kind == program::Op::Kind::state) {
      const Word word = op.state.after(words.empty() ? program.idle : words.back());
      words.insert(words.end(), static_cast<std::size_t>(op.state.ticks), word);
      continue;
    }
    REQUIRE(op.routine < id);
    const std::int64_t passes = op.kind == program::Op::Kind::call ? 1 : binding.times(op.count);
    for (std::int64_t pass = 0; pass < passes; ++pass) play_routine(program, op.routine, binding, words);
  }
}

Word kept_lines(const program::Program& program) {
  Word keep = 0;
  for (const program::Routine& routine : program.routines) {
    for (const program::Op& op : routine.ops) keep |= op.state.keep;
  }
  return keep;
}

std::size_t op_count(const program::Program& program) {
  std::size_t count = 0;
  for (const program::Routine& routine : program.routines) count += routine.ops.size();
  return count;
}

const std::string two_lines =
    "clock 1 MHz; signal A, B; input n in 0..3 = 1;"
    "chart a for 2 tick { A: high, low at 1 tick; } chart b for 1 tick { B: high; }";

}  // namespace

TEST_CASE("the program plays what the naive player does, whole and with small fields") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const RandomDesign random(seed, {.modes = 3, .inputs = 2, .triggers = 1, .startup = seed % 2 == 0});
    INFO(random.text());
    const elaborate::Compilation compilation = compile_clean(random.text());
    const Design& design = *compilation.design();
    const program::Program program =
        seed % 3 == 0 ? program::split_to_fit(program::lower(design), 2, 2) : program::lower(design);
    Binding binding = design.default_binding();
    std::vector<Levels> ticks = random.play_startup();
    std::vector<Word> played;
    play_routine(program, program.startup, binding, played);
    for (const std::size_t mode : {0U, 0U, 1U, 2U, 1U, 0U, 2U}) {
      for (std::size_t index = 0; index < design.inputs.size(); ++index) {
        const Input& input = design.inputs[index];
        binding.inputs[index] = (ticks.size() + index) % 2 == 0 ? input.least : input.most;
      }
      random.play_cycle(ticks, mode, binding.inputs);
      play_routine(program, program.modes[mode], binding, played);
    }
    std::vector<Word> wanted(ticks.size());
    std::ranges::transform(ticks, wanted.begin(), [&](Levels levels) { return design.word(levels); });
    CHECK(played == wanted);
  }
}

TEST_CASE("a line is kept only where its level depends on what played before") {
  const auto kept = [](const std::string& modes) {
    return kept_lines(program::lower(*compile_clean(two_lines + modes).design()));
  };
  CHECK(kept("mode m { b; a; }") == 0);
  CHECK(kept("mode m { a; b; }") == 0b10);
  CHECK(kept("startup { b; } mode m { a; b; }") == 0);
  CHECK(kept("mode m { a; } mode other { b; }") == 0b10);
  CHECK(kept("chart c for 1 tick { B: low; } mode m { c; repeat n { b; } a; }") == 0b10);
  CHECK(kept("chart c for 1 tick { B: low; } mode m { c; repeat n + 1 { b; } a; }") == 0);
}

TEST_CASE("pixels under a vertical shift are rolled up into loops again") {
  const program::Program program =
      program::lower(*compile_clean(read_file(source_path("tests/data/icx424.phi"))).design());
  CHECK(kept_lines(program) == 0);
  CHECK(op_count(program) < 70);
}

TEST_CASE("2^40 calls with 2^40 different words make a short program") {
  CHECK(op_count(program::lower(*compile_clean(nested_calls_design(40, 64)).design())) < 400);
}

TEST_CASE("a hold or a count is split only if it passes its limit") {
  const elaborate::Compilation compilation =
      compile_clean(two_lines + "mode m { b; hold 9 tick; repeat 7 { a; } }");
  const program::Program program = program::lower(*compilation.design());
  CHECK(op_count(program::split_to_fit(program, 10, 7)) == op_count(program));
  for (const program::Program& split :
       {program::split_to_fit(program, 9, 7), program::split_to_fit(program, 10, 6)}) {
    CHECK(op_count(split) > op_count(program));
    CHECK_NOTHROW(program::verify_program(*compilation.design(), split));
  }
}

TEST_CASE("any change to a program is caught") {
  const elaborate::Compilation compilation =
      compile_clean(two_lines + "mode m { repeat 1e12 { a; } repeat n { a; b; } }");
  const program::Program program = program::lower(*compilation.design());
  for (program::RoutineId id = 0; id < program.routines.size(); ++id) {
    for (std::size_t index = 0; index < program.routines[id].ops.size(); ++index) {
      program::Program longer = program;
      program::Op& op = longer.routines[id].ops[index];
      ++op.state.ticks, ++op.count.times, ++op.count.offset;
      CHECK_THROWS_AS(program::verify_program(*compilation.design(), longer), std::logic_error);
      if (op.kind != program::Op::Kind::state) continue;
      program::Program flipped = program;
      flipped.routines[id].ops[index].state.word ^= 1;
      CHECK_THROWS_AS(program::verify_program(*compilation.design(), flipped), std::logic_error);
    }
  }
}

}  // namespace phic::test
