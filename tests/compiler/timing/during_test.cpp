// Rules that are limited to a chart, sequence or mode.
#include <fmt/core.h>

#include "tests/compiler/timing/findings.hpp"

namespace phic::test {
namespace {

// In `fast`, B falls with A's rise. In `slow` it falls `lap` later.
const std::string two_speeds = R"(
  clock 100 MHz;
  signal A, C; signal B { idle = high; }
  chart slow(lap) for 10 us { A: high at 1 us, low at 6 us; B: low at 1 us + lap, high at 5 us; }
  chart fast for 4 us { A: high at 1 us, low at 3 us; B: low at 1 us, high at 3 us; }
  chart beat for 700 ns { C: high, low at 300 ns; }
)";

std::string overlap_during(const std::string& block, const std::string& rest) {
  return two_speeds + "require A rises to B falls >= 500 ns during " + block + ";" + rest;
}

TEST_CASE("`during` holds a rule wherever the block plays, and nowhere else") {
  for (const char* played : {
           "mode m { fast; slow(@); fast; }",
           "mode m { fast; slow(1 us); slow(@); slow(2 us); }",
           "sequence inner { repeat 3 { slow(@); } } sequence outer { fast; inner; } mode m { outer; }",
           "mode m { together { { fast; slow(@); } fill { beat; } } }",
           "mode m { together { repeat 100000 { beat; } {together {fast;} repeat 999 {slow(@); fast;}} } }",
           "startup { slow(@); } mode m { fast; }",
           "input n in 0..9 = 0; mode m { fast; repeat n { slow(@); } }",
           "trigger go; mode m { fast; repeat until go { slow(@); } }",
           "mode one { fast; } mode other { slow(@); }",
       }) {
    both_sides(overlap_during("slow", played), "500 ns", "490 ns", 490e-9);
  }
}

TEST_CASE("`during` takes a sequence, a mode and the start-up block") {
  both_sides(overlap_during("s", "sequence s { slow(@); } mode m { slow(100 ns); s; }"), "500 ns", "490 ns",
             490e-9);
  both_sides(overlap_during("m", "startup { fast; } mode m { slow(@); } mode flush { fast; }"), "500 ns",
             "490 ns", 490e-9);
  both_sides(overlap_during("startup", "startup { slow(@); } mode m { fast; }"), "500 ns", "490 ns", 490e-9);
}

TEST_CASE("`during` is about time, so it covers the edges of other lanes") {
  const std::string lanes = "mode m { together { { fast; slow(@); fast; } { hold 4 us; window; } } }";
  both_sides(overlap_during("window", "chart window for 2 us { C: high; }" + lanes), "500 ns", "490 ns",
             490e-9);
  both_sides(overlap_during("window", "sequence window { hold 2 us; }" + lanes), "500 ns", "490 ns", 490e-9);
}

TEST_CASE("the first edge decides whether a pair is inside a block") {
  const std::string text = R"(
    clock 100 MHz; signal A;
    chart fast for 20 ns { A: low, high at 10 ns; }
    chart slow for 200 ns { A: low, high at @; }
    require A rises to A falls >= 100 ns during slow;
    mode m { fast; slow; })";
  both_sides(text, "100 ns", "110 ns", 90e-9);
}

TEST_CASE("a period is measured within a block, and not from one play of it to the next") {
  const std::string text = R"(
    clock 100 MHz; signal H;
    chart pixel for 100 ns { H: high, low at 50 ns; }
    sequence burst { repeat 5 { pixel; } hold @; repeat 5 { pixel; } }
    require H rises to H rises <= 110 ns during burst;
    mode m { burst; hold 5 us; } mode standby { hold 1 us; })";
  both_sides(text, "10 ns", "20 ns", 120e-9);
}

TEST_CASE("`during` works with `stays`, and with rules for two blocks") {
  const std::string text = two_speeds + R"(
    require B stays high while A rises during slow;
    require A rises to B falls <= 0 ns during fast;
    mode m { fast; slow(@); })";
  both_sides(text, "10 ns", "0 ns", 1);
  CHECK(error_messages(replaced(text, "@", "0 ns")) ==
        "B must stay high during A's rise in slow, but it is switching too\n");
}

TEST_CASE("`during` needs the name of a block, and its words are still free as names") {
  CHECK(first_mistake(overlap_during("slwo", "mode m { fast; beat; slow(1 us); }")) ==
        "unknown-name: there is no chart, sequence or mode called `slwo`");
  CHECK(first_mistake(overlap_during("A", "mode m { fast; beat; slow(1 us); }")) ==
        "unknown-name: `A` is a signal, not a chart, sequence or mode");
  CHECK(first_mistake(R"(
    clock 1 MHz; unit during = 2 us; signal between;
    chart c for 2 during { between: high, low at 1 during; }
    require between rises to between falls >= 1 during;
    mode m { c; })") == "none");
}

TEST_CASE("a name after `during` counts against the limit on pins") {
  const auto with_signals = [](int count) {
    std::string text = "clock 1 MHz; mode m { hold 1 us; } require S0 rises to S1 rises >= 1 us during m;";
    for (int i = 0; i < count; ++i) text += fmt::format("signal S{};", i);
    return first_mistake(text);
  };
  CHECK(with_signals(63) == "none");
  CHECK(with_signals(64).starts_with("too-large"));
}

TEST_CASE("a rule with `during` changes no table") {
  const Scratch scratch;
  const std::string played = "mode m { together { repeat 70 { fast; slow(1 us); } fill { beat; } } }";
  const auto table = [&](const std::string& text) {
    scratch.write("d.phi", text);
    return scratch.must_run("phic build d.phi --target hex -o out >/dev/null && cat out/d.hex");
  };
  CHECK(table(overlap_during("slow", played)) == table(two_speeds + played));
}

}  // namespace
}  // namespace phic::test
