// Counts of one pin's edges between two others.
#include <fmt/core.h>

#include "tests/compiler/timing/findings.hpp"

namespace phic::test {
namespace {

// S falls together with the first of H's rises.
std::string counted(const std::string& bounds, const std::string& played = "mode m { line(@); }") {
  return fmt::format(R"(
    clock 100 MHz; signal H; signal S {{ idle = high; }}
    chart pixel for 40 ns {{ H: high, low at 20 ns; }}
    chart sync for 80 ns {{ S: low, high at 60 ns; }}
    sequence line(pixels) {{ together {{ sync; repeat 2 {{ pixel; }} }} repeat pixels - 2 {{ pixel; }} }}
    require H rises between S falls and S falls {};
    {})",
                     bounds, played);
}

TEST_CASE("a count may be exact, a least, a most or a range") {
  both_sides(counted("== 780"), "780", "779", 779);
  both_sides(counted("== 780"), "780", "781", 781);
  both_sides(counted(">= 780"), "780", "779", 779);
  both_sides(counted("<= 780"), "780", "781", 781);
  both_sides(counted("in 700 .. 780"), "700", "699", 699);
  both_sides(counted("in 700 .. 780"), "780", "781", 781);
  both_sides(counted("== 4000000000"), "4000000000", "3999999999", 3999999999);
  CHECK(error_messages(replaced(counted("== 780"), "@", "779")) ==
        "the count of H's rises between S's fall and the next is 779, but the design needs at least 780\n");
}

TEST_CASE("a count runs through start-up, changes of mode and run-time loops") {
  both_sides(counted("== 10", "startup { line(@); } mode m { line(10); }"), "10", "9", 9);
  both_sides(counted("<= 12", "mode a { line(10); } mode b { repeat @ { pixel; } line(5); }"), "2", "3", 13);
  both_sides(counted("<= 100", "input n in 0..@ = 0; mode m { line(10); repeat n { pixel; } }"), "90", "91",
             101);
  both_sides(counted(">= 10", "trigger go; mode m { line(@); repeat until go { pixel; } }"), "9", "8", 9);
  CHECK(error_messages(counted("<= 10", "startup { line(5); } mode m { pixel; }"))
            .starts_with("S's fall is never followed"));
}

TEST_CASE("a count may be limited to a block") {
  both_sides(counted("== 10 during image",
                     "sequence image { repeat 3 { line(@); } } mode m { image; pixel; line(4); }"),
             "10", "11", 11);
}

TEST_CASE("an edge at the start counts and one at the end does not, by their times at the pins") {
  const auto with_delay = [](const std::string& bounds) {
    return replaced(replaced(counted(bounds, "mode m { line(10); }"), "and S falls", "and S rises"),
                    "signal H;", "signal H { @ }");
  };
  both_sides(with_delay("== 2"), "", "delay = -1 ns;", 1);
  both_sides(with_delay("== 2"), "delay = 19 ns;", "delay = 20 ns;", 1);
  both_sides(with_delay("== 2"), "delay = 1 ns +- 1 ns;", "delay = 1 ns +- 2 ns;", 1);
  both_sides(with_delay("== 2"), "delay.rise = 1 ns; delay.fall = -9 ns;",
             "delay.rise = -1 ns; delay.fall = 9 ns;", 1);
  // One tolerance moves the edges at both ends alike.
  both_sides(replaced(counted("== 10"), "signal H;", "signal H { delay = 0 ns +- 2 ns; }"), "10", "11", 11);
}

TEST_CASE("a count is a whole number") {
  CHECK(first_mistake(counted("== 1.5", "mode m { line(5); }"))
            .starts_with("bad-value: a number of edges must be a whole"));
  CHECK(first_mistake(counted(">= -1", "mode m { line(5); }"))
            .starts_with("bad-value: a number of edges must be at least 0"));
  CHECK(first_mistake(counted(">= 1 us", "mode m { line(5); }")).starts_with("unit-mismatch"));
}

}  // namespace
}  // namespace phic::test
