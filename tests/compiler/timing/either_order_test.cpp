// Rules with a negative bound.
#include <fmt/core.h>

#include "tests/compiler/timing/findings.hpp"

namespace phic::test {
namespace {

// Once in each microsecond A rises, and B makes a short pulse that starts "@" later.
std::string skewed(const std::string& bounds, const std::string& played = "mode m { c(@); }",
                   int a_at_ns = 300) {
  return fmt::format(R"(
    clock 100 MHz; signal A, B, C;
    chart c(skew) for 1 us {{ A: high at {0} ns, low after 20 ns; B: high at {0} ns + skew, low after 20 ns; }}
    chart beat for 250 ns {{ C: high, low at 100 ns; }}
    chart only_a for 1 us {{ A: high at 300 ns, low after 20 ns; }}
    chart only_b for 1 us {{ B: high at 300 ns, low after 20 ns; }}
    require A rises to B rises {1};
    {2})",
                     a_at_ns, bounds, played);
}

TEST_CASE("a range across zero allows both orders") {
  for (const char* played : {"mode m { c(@); }", "mode m { together { repeat 9 { c(@); } fill { beat; } } }",
                             "startup { c(@); } mode m { c(0 ns); }", "mode m { only_b; c(@); }",
                             "input n in 0..5 = 0; mode m { c(0 ns); repeat n { c(@); } }"}) {
    const std::string text = skewed("in -20 ns .. 50 ns", played);
    both_sides(text, "-20 ns", "-30 ns", -30e-9);
    both_sides(text, "50 ns", "60 ns", 60e-9);
    CHECK(error_messages(replaced(text, "@", "-250 ns")) != "");
  }
  both_sides(skewed("in -20 ns .. 50 ns"), "0 ns", "-250 ns", -250e-9);
  both_sides(skewed("in -10 ns .. 10 ns"), "10 ns", "-290 ns", -290e-9);
  both_sides(skewed("in -10 ns .. 10 ns"), "-10 ns", "400 ns", 400e-9);
}

TEST_CASE("a maximum that is far greater than the negative bound") {
  const std::string text = skewed("in -10 ns .. 600 ns");
  both_sides(text, "600 ns", "610 ns", 610e-9);
  both_sides(text, "-10 ns", "-20 ns", -20e-9);
}

TEST_CASE("a range that is wholly negative is not confused by a nearer edge of the next period") {
  const std::string text = skewed("in -800 ns .. -700 ns", "mode m { c(@); }", 900);
  both_sides(text, "-800 ns", "-810 ns", -810e-9);
  both_sides(text, "-700 ns", "-690 ns", -690e-9);
}

TEST_CASE("a negative minimum alone is about the nearest edge") {
  const std::string text = skewed(">= -20 ns");
  both_sides(text, "-20 ns", "-30 ns", -30e-9);
  both_sides(text, "500 ns", "510 ns", -490e-9);
  both_sides(text, "0 ns", "-290 ns", -290e-9);
  both_sides(skewed(">= -20 ns", "mode m { c(@); }", 0), "10 ns", "960 ns", -40e-9);
  both_sides(skewed(">= -20 ns", "mode m { only_b; only_b; c(@); }"), "400 ns", "-40 ns", -40e-9);
  both_sides(skewed(">= -20 ns", "startup { only_b; } mode m { c(@); }"), "400 ns", "-200 ns", -200e-9);
  both_sides(skewed(">= -20 ns", "startup { only_a; } mode m { c(@); }"), "-20 ns", "-200 ns", -200e-9);
}

TEST_CASE("a nearest edge that is in doubt is a warning") {
  const auto warnings = [](const std::string& most) {
    const std::string played =
        "input n in 0.." + most + " = 0; mode m { only_b; hold 3 us; only_a; repeat n { hold 1 us; } }";
    const Diagnostics found = electrical_findings(skewed(">= -20 ns", played)).diagnostics;
    return std::ranges::count(found, Severity::warning, &Diagnostic::severity);
  };
  CHECK(warnings("2") == 0);
  CHECK(warnings("4") == 1);
}

TEST_CASE("a fast clock beside a negative bound is followed") {
  CHECK(electrical_findings(
            "clock 4 MHz; signal M, S; require S rises to M rises in -1 us .. 1 us;\n"
            "chart m for 2 tick { M: high, low at 1 tick; } chart s for 1 ms { S: high, low at 5 us; }\n"
            "mode run { together { s; fill { m; } } }")
            .diagnostics.empty());
}

TEST_CASE("a negative maximum alone asks for the second edge to come first") {
  const std::string text = skewed("<= -20 ns");
  both_sides(text, "-20 ns", "-10 ns", -10e-9);
  both_sides(text, "-290 ns", "400 ns", 400e-9);
}

TEST_CASE("with a maximum, each first edge needs a second, unless `during` leaves it out") {
  const std::string played = "mode m { only_a; only_a; c(@); }";
  CHECK(error_messages(replaced(skewed("in -20 ns .. 50 ns", played), "@", "0 ns")) ==
        "A's rise comes without B's rise near it\n");
  both_sides(skewed("in -20 ns .. 50 ns during c", played), "-20 ns", "-30 ns", -30e-9);
  both_sides(skewed("in -10 ns .. 600 ns during c", played), "600 ns", "610 ns", 610e-9);
}

TEST_CASE("delays and their tolerances count towards a negative time") {
  const std::string text = replaced(skewed("in -20 ns .. 50 ns", "mode m { c(0 ns); }"), "signal A, B, C;",
                                    "signal A { delay = 15 ns +- @; } signal B, C;");
  both_sides(text, "5 ns", "6 ns", -21e-9);
}

TEST_CASE("a period cannot be negative") {
  CHECK(first_mistake("clock 1 MHz; signal A; mode m { hold 1 us; } require A rises to A rises >= -1 ns;") ==
        "bad-value: the time from an edge to the next like it cannot be negative");
}

}  // namespace
}  // namespace phic::test
