#include <doctest/doctest.h>

#include "tests/backends/fpga/hdl/simulation.hpp"
#include "tests/support/crowded_design.hpp"

namespace phic::test {
namespace {

// PHIC_SEEDS=1000 makes a longer search.
std::uint64_t hdl_seeds(std::uint64_t usual) {
  const char* wanted = std::getenv("PHIC_SEEDS");
  return wanted == nullptr ? usual : std::stoull(wanted);
}

// Returns the layout file. With no `play`, the design's own nodes are played.
std::string check_both_languages(const std::string& text, const std::string& flags, std::uint64_t seed,
                                 std::size_t ticks, const NaivePlay& play = {}) {
  INFO(text, flags);
  const elaborate::Compilation compilation = compile_clean(text);
  const Design& design = *compilation.design();
  const Scratch scratch;
  scratch.write("tg.phi", text);
  scratch.must_run("for t in verilog vhdl; do phic build tg.phi --target $t -o $t " + flags +
                   " || exit; done");
  const Simulation simulation(scratch, design, play ? play : naive_play_of(design, ticks), seed, ticks);
  CHECK(simulation.icarus() == "same");
  CHECK(simulation.ghdl() == "same");
  return scratch.read("verilog/tg.layout");
}

}  // namespace

TEST_CASE("random designs play exactly, with inputs, triggers, mode changes and resets") {
  for (std::uint64_t seed = 0; seed < hdl_seeds(24); ++seed) {
    const int number = static_cast<int>(seed);
    const RandomDesign random(
        seed,
        {.modes = 1 + number % 3, .inputs = number % 4, .triggers = number / 2 % 3, .startup = seed % 5 < 2});
    check_both_languages(random.text(), seed % 4 == 1 ? "--hold-bits 1 --count-bits 2" : "", seed, 400,
                         naive_play_of(random));
  }
}

TEST_CASE("designs with no slack play exactly") {
  int with_calls = 0;
  for (std::uint64_t seed = 0; seed < hdl_seeds(24); ++seed) {
    const std::string layout = check_both_languages(crowded_design(seed), "", seed, 400);
    if (layout.find("\nlinks 0\n") == std::string::npos) ++with_calls;
  }
  CHECK(with_calls > 0);
}

TEST_CASE("the shortest cycles, loops and waits play exactly") {
  const std::string parts =
      "clock 1 MHz; signal A, B; trigger T; input i in 0..2 = 1; input j in 0..5 = 1; input k in 3..9 = 3;"
      "chart a for 1 tick { A: high; } chart b for 1 tick { B: high; } chart c for 1 tick { A, B: low; }";
  for (const std::string modes : {
           "mode x { a; }",
           "mode x { a; } mode y { b; } mode z { c; }",
           "mode x { repeat until T { a; } } mode y { repeat until T { c; } repeat until T { b; } }",
           "mode x { repeat until T { c; repeat i { repeat until T { a; } } b; } }",
           "mode x { repeat i { a; } repeat j { b; } repeat k - 3 { a; } repeat 2 - i { c; } }",
           "mode x { repeat i { repeat j { repeat i { a; } } repeat 9 - k { b; } } c; }",
           "mode x { repeat 3 { repeat i { a; } repeat 2 { repeat j { b; } repeat i { c; } } } c; }",
           "startup { a; repeat until T { b; hold 3 tick; } } mode x { hold 4 tick; repeat k { c; a; } }",
       }) {
    check_both_languages(parts + modes, "", 1, 200);
  }
}

TEST_CASE("2^40 nested calls on 64 lines play exactly") {
  check_both_languages(nested_calls_design(40, 64), "", 1, 300);
}

TEST_CASE("the comparison fails for a table that is not the design's") {
  const std::string text =
      "clock 1 MHz; signal A; chart c for 3 tick { A: high, low at 1 tick; } mode m { c; }";
  const Scratch scratch;
  scratch.write("tg.phi", replaced(text, "at 1", "at 2"));
  scratch.must_run(
      "phic build tg.phi --target verilog -o verilog && phic build tg.phi --target vhdl -o vhdl");
  const elaborate::Compilation compilation = compile_clean(text);
  const Simulation simulation(scratch, *compilation.design(), naive_play_of(*compilation.design(), 20), 1,
                              20);
  CHECK(simulation.icarus() != "same");
  CHECK(simulation.ghdl() != "same");
}

}  // namespace phic::test
