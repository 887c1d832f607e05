#include <string>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

#include "compiler/checks/supply_states.hpp"
#include "tests/compiler/checks/bench.hpp"

namespace phic::test {
namespace {

// Each ramp lasts 1 ms in all.
const std::string two_rails = R"(
  clock 100 MHz;
  drive VDD { low = 0 V; high = 20 V; rise = 800 us; fall = 800 us; }
  drive SS { low = 0 V; high = 10 V; rise = 800 us; fall = 800 us; }
  chart pixel for 100 ns { A: high, low at 50 ns; })";

TEST_CASE("a rating holds all through the edges of two rails") {
  const Bench bench("{rating: VDD, against: SS, min: -0.3 V}");
  // Both levels are within the rating. SS climbs 0.3 V in 30 us.
  const std::string text = two_rails + R"(
    chart power for 20 ms { VDD: high at 2 ms, low at 15 ms; SS: high at 2 ms - @ us, low at 10 ms; }
    mode run { power; })";
  const Diagnostic found = bench.fault_past(text, "30", "31");
  CHECK(found.rule == "abs-max");
  CHECK(found.message == "VDD - SS reaches -0.31 V, but the PART needs at least -0.3 V");
  CHECK(mentions(bench.recapture(replaced(text, "@", "40"), 20'000), "VDD - SS reaches -0.4 V"));
}

TEST_CASE("a rating holds in reset, and between a rail and a clock") {
  const std::string idle =
      replaced(two_rails, "high = 10 V;", "high = 10 V; idle = @;") + "mode run { pixel; }";
  Bench("{rating: VDD, against: SS, min: -0.3 V}").fault_past(idle, "low", "high");

  // A is 5 V, and VDD passes 4 V 300 us before the middle of its rise.
  Bench("{rating: A, against: VDD, max: 1 V}")
      .fault_past(two_rails + R"(
    chart power for 20 ms { VDD: high at 2 ms, low at 15 ms; A: high at @ us, low at 10 ms; }
    mode run { power; })",
                  "1700", "1699");
}

TEST_CASE("timing rows name a rail's edges, and do not apply to a fixed rail") {
  const std::string pinning = two_rails + R"(
    chart up for 3 ms { SS: high at @ us; } chart down for 9 ms { SS: low at 5 ms; }
    mode run { repeat 100000 { pixel; } up; down; })";
  const Bench delay("{interval: A switches to SS rises, min: 2 ms}");
  CHECK(delay.fault_past(pinning, "2000", "1999").message ==
        "the time from an edge of A to SS's rise is 1.999 ms, but the PART needs at least 2 ms");
  Bench("{interval: SS rises to SS falls, min: 6 ms}").fault_past(pinning, "2000", "2001");
  Bench("{switching: SS, twh: {min: 6 ms}}").fault_past(pinning, "1200", "1201");
  const checks::Findings fixed =
      delay.check("rail SS = 0 V; chart pixel for 1 us { A: high, low at 500 ns; } mode run { pixel; }");
  CHECK(fault_lines(fixed).empty());
  CHECK_FALSE(mentions(fixed, "SS"));
}

TEST_CASE("a rail is steady only outside its edges, however many edges of a clock would fit in one") {
  const std::string text = two_rails + R"(
    chart step for 5 ms { SS: high at BEFORE us, low at AFTER us; }
    mode run { repeat 100000 { pixel; } step; })";
  const std::string before = replaced(replaced(text, "BEFORE", "@"), "AFTER", "3000");
  const std::string after = replaced(replaced(text, "BEFORE", "1000"), "AFTER", "@");
  const Bench rail("{steady: SS stays low while A switches}");
  CHECK(rail.fault_past(before, "400", "399.9").message ==
        "SS must stay low during an edge of A, but it is switching too");
  rail.fault_past(after, "4599", "4600");
  const Bench clock("{steady: A stays low while SS switches}");
  clock.fault_past(before, "400", "399.9");
  clock.fault_past(after, "4599", "4600");
  CHECK(mentions(Bench("{steady: SS stays high while A rises}").check(replaced(before, "@", "500")),
                 "but it is low"));
}

TEST_CASE("a switched rail needs one level in its range, and its other levels are listed") {
  const Bench bench("{supply: VDD, min: 19 V, max: 21 V}");
  const std::string text = replaced(two_rails, "20 V", "@ V") + "mode run { pixel; }";
  CHECK(bench.fault_past(text, "19", "18.9").message ==
        "VDD, with VDD at `high`, is at best 18.9 V, but the PART needs at least 19 V");

  const auto off_range = [&](const char* high) {
    return checks::levels_off_range(*compile_clean(bench.design(replaced(text, "@", high))).design());
  };
  const std::vector<checks::OffRange> off = off_range("20");
  REQUIRE(off.size() == 1);
  CHECK(off[0].levels == std::vector<std::pair<PinId, Level>>{{0, 0}});
  CHECK(off[0].finding.message ==
        "while pixels of the picture come out, VDD is 0 V, but the PART needs at least 19 V");
  CHECK(off_range("18.9").empty());
  CHECK(mentions(bench.check(replaced(text, "@", "20")),
                 "did not check that VDD is in range while pixels come out"));
}

TEST_CASE("a switched rail's drive gives its edges as they are at the pin") {
  const Bench bench("{supply: VDD, min: 19 V}");
  const auto error = [&](const char* from, const char* to) {
    const std::string text = bench.design(replaced(two_rails, from, to) + "mode run { pixel; }");
    return elaborate::Compilation::from_text("test.phi", text, {}).diagnostics().at(0).message;
  };
  CHECK(error("20 V; rise = 800 us;", "20 V;") == "VDD is a supply, so its drive needs a `rise`");
  CHECK(error("20 V;", "20 V; resistance = 1 ohm;") ==
        "VDD is a supply, so its drive has no `resistance` or `capacitance`");
  CHECK(error("drive VDD", "rail VDD = 20 V; drive VDD").starts_with("VDD is switched by this drive"));
}

}  // namespace
}  // namespace phic::test
