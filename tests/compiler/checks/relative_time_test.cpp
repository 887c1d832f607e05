#include <cstdint>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include "tests/compiler/checks/bench.hpp"

namespace phic::test {
namespace {

// A is high for "@" ns of each microsecond.
const std::string pulse_of_a = "chart pixel for 1 us { A: high, low at @ ns; }";
const std::string free_running = pulse_of_a + "mode run { pixel; }";
const std::string with_pauses = pulse_of_a + "mode run { repeat 5 { pixel; } hold 9 us; }";

std::string drive_of(const char* pin, const char* figures) {
  return std::string("drive ") + pin + " { low = 0 V; high = 5 V; " + figures + " }";
}

TEST_CASE("a duty is held to both of its bounds, at the worst corner") {
  const Bench bench("{duty: A, min: 40 %, max: 60 %}");
  const Diagnostic low = bench.fault_past(free_running, "400", "399");
  CHECK(low.rule == "pulse-width");
  CHECK(low.message == "the duty of A is 39.9 %, but the PART needs at least 40 %");
  CHECK(low.help == "move A's fall 1 tick later, or its rise as much earlier");
  CHECK(bench.fault_past(free_running, "600", "601").message ==
        "the duty of A is 60.1 %, but the PART allows at most 60 %");
  bench.fault_past(drive_of("A", "delay.fall = 5 ns +- 2 ns;") + free_running, "593", "594");
  bench.fault_past(drive_of("A", "delay = 5 ns +- 2 ns;") + free_running, "600", "601");
}

TEST_CASE("a pause breaks a limit unless its row is for a running clock") {
  CHECK(mentions(Bench("{duty: A, min: 40 %}").check(replaced(with_pauses, "@", "500")),
                 "the duty of A is 5 %"));
  Bench("{duty: A, min: 40 %, running: true}").fault_past(with_pauses, "400", "399");

  const Bench slowest("{interval: A rises to A rises, max: 1 us, rule: frequency, running: true}");
  const std::string period =
      "chart pixel for @ ns { A: high, low at 500 ns; } mode run { repeat 5 { pixel; } hold 9 us; }";
  CHECK(slowest.fault_past(period, "1000", "1001").message ==
        "the frequency of A is 999 kHz, but the PART needs at least 1 MHz");

  const std::string parked =
      pulse_of_a + "chart park for 9 us { A: high; } mode run { repeat 5 { pixel; } park; }";
  Bench("{switching: A, measured_at: 50 %, twh: {max: 1/4 of period}, running: true}")
      .fault_past(parked, "250", "251");
  Bench("{switching: A, tr: {min: 5 % of width}, running: true}").fault_past(parked, "200", "201");
}

TEST_CASE("a mode that stops a clock is a pause of any length") {
  const std::string text = replaced(free_running, "@", "500") + "mode idle { hold 1 ns; }";
  CHECK(mentions(Bench("{duty: A, min: 40 %}").check(text), "the duty of A is"));
  CHECK(fault_lines(Bench("{duty: A, min: 40 %, running: true}").check(text)).empty());
}

TEST_CASE("a limit that no pause can break holds for the last pulse before one") {
  const std::string last =
      pulse_of_a +
      "chart usual for 1 us { A: high, low at 500 ns; } mode run { repeat 5 { usual; } pixel; hold 9 us; }";
  Bench("{switching: A, tr: {max: 10 % of width}, running: true}").fault_past(last, "100", "99");
  Bench("{switching: A, twh: {min: 90 ns, max: 600 ns}, running: true}").fault_past(last, "100", "99");
}

TEST_CASE("an edge is held to a share of its pulse, or to a figure if that is easier") {
  const Bench bench("{switching: A, tf: {min: 5 % of width, max: 10 % of width or 12 ns}}");
  const std::string edge = drive_of("A", "rise = 1 ns; fall = @ ns;");
  const Diagnostic slow = bench.fault_past(edge + replaced(free_running, "@", "200"), "20", "20.1");
  CHECK(slow.rule == "edge-time");
  CHECK(slow.message == "the fall time of A is 20.1 ns, but the PART allows at most 20 ns");
  CHECK(slow.help == "lower the driver's fall time, or bring the high time of A up to 201 ns");
  bench.fault_past(edge + replaced(free_running, "@", "200"), "10", "9.9");
  bench.fault_past(edge + replaced(free_running, "@", "50"), "12", "12.1");
  bench.fault_past(drive_of("A", "rise = 1 ns; fall = 19 ns +- @ ns;") + replaced(free_running, "@", "200"),
                   "1", "1.1");
}

TEST_CASE("a time is held to another pin's edge, whether or not that pin moves") {
  const Bench bench("{switching: A, measured_at: 50 %, twh: {min: 3 * B.tr}}");
  CHECK(bench.fault_past(free_running, "30", "29").message ==
        "the high time of A is 29 ns, but the PART needs at least 30 ns");
  bench.fault_past(
      "chart pixel for 1 us { A: high, low at @ ns; B: high at 500 ns, low at 700 ns; } mode run { pixel; }",
      "30", "29");
  bench.fault_past(drive_of("B", "rise = 10 ns +- 10 %; fall = 1 ns;") + free_running, "33", "32");
}

TEST_CASE("each time is compared with the other at its own place") {
  const Bench bench("{interval: A rises to B rises, max: 10 % of period, running: true}");
  const std::string text = R"(
    chart fast for 1 us { A: high, low at 500 ns; B: high at @ ns, low at 600 ns; }
    chart slow for 4 us { A: high, low at 2 us; B: high at 400 ns, low at 3 us; }
    mode run { repeat 9 { fast; } repeat 9 { slow; } })";
  CHECK(bench.fault_past(text, "100", "101").label ==
        "the limit is 10 % of the period of A, which is 1 us here");
}

TEST_CASE("times whose edges do not come in turn are reported as not checked") {
  const Bench bench("{switching: A, tr: {max: 10 % of B rises to C rises}}");
  const checks::Findings found = bench.check(replaced(free_running, "@", "500"));
  CHECK(fault_lines(found).empty());
  CHECK(mentions(found, "was not checked everywhere"));
}

TEST_CASE("equal pulses may differ by their allowance, and not across their exception") {
  const std::string two =
      "chart line for 9 us { A: high, low at 1 us, high at 5 us, low after @ ns; } mode run { line; }";
  const Bench widths("{equal: A rises to A falls}");
  CHECK(widths.fault_past(two, "1000", "1001").message ==
        "the high time of A changes between 1 us and 1.001 us, but the PART needs it to stay the same");
  CHECK(fault_lines(widths.check(replaced(free_running, "@", "500") +
                                 "chart narrow for 1 us { A: high, low at 100 ns; } mode other { narrow; }"))
            .empty());
  Bench("{equal: A rises to A falls, within: 5 ns}").fault_past(two, "1005", "1006");

  const Bench periods("{equal: A falls to A falls, unless: B falls}");
  periods.fault_past(R"(
    chart shutter for 1 us { A: high, low at 100 ns; }
    chart other for @ ns { A: high, low at 100 ns; }
    chart read for 7 us { B: high at 1 us, low at 2 us; }
    mode run { repeat 3 { shutter; } other; shutter; read; })",
                     "1000", "1001");
}

TEST_CASE("a time is taken at its stated thresholds") {
  // The ramps last 100 ns, and A passes 4 V 30 ns from their middles.
  const std::string slow = drive_of("A", "rise = 80 ns; fall = 80 ns;") + free_running;
  const Diagnostic width =
      Bench("{switching: A, measured_at: 4 V, twh: {min: 200 ns}}").fault_past(slow, "260", "259");
  CHECK(width.label == "from A's rise through 4 V to A's fall through 4 V");
  Bench("{switching: A, measured_at: 20 %, twl: {min: 200 ns}}").fault_past(slow, "740", "741");
  Bench("{interval: A rises at end to A falls at start, min: 200 ns}").fault_past(slow, "280", "279");
  Bench("{interval: A rises at start to A falls at 1 V, max: 200 ns}").fault_past(slow, "130", "131");

  const Bench bench("{interval: A rises at 4 V to A falls, min: 1 ns}");
  CHECK(
      bench.fault_past("drive A { low = 0 V; high = @ V; }" + replaced(free_running, "@", "500"), "4.01", "4")
          .message == "A does not swing through 4 V, where the PART measures its times");
}

TEST_CASE("a threshold on a loaded pin lies on its exponential") {
  // With a time constant of 100 ns, 4 V is passed 160.9 ns into the rise and 22.3 ns into the fall.
  const std::string loaded = drive_of("A", "resistance = 100 ohm; capacitance = 1 nF;") +
                             "chart pixel for 9 us { A: high, low at @ ns; } mode run { pixel; }";
  Bench("{switching: A, measured_at: 4 V, twh: {min: 2 us}}").fault_past(loaded, "2139", "2138");
}

TEST_CASE("a row that depends on a rail holds wherever the rail can be in its range") {
  const Bench bench("{interval: A rises to A rises, min: 2 us, when: {VDD: {min: 3 V, under: 4 V}}}");
  const std::string clocks = replaced(free_running, "@", "500");
  const Diagnostic found = bench.fault_past("rail VDD = @ V;" + clocks, "4", "3.99");
  CHECK(found.related.back().label == "the limit holds since VDD can be at least 3 V and under 4 V");
  bench.fault_past("rail VDD = @ V;" + clocks, "2.99", "3");
  bench.fault_past("rail VDD = 4.1 V +- @ V;" + clocks, "0.1", "0.11");
  bench.fault_past("drive VDD { low = 0 V; high = @ V; rise = 1 us; fall = 1 us; }" + clocks, "4", "3.99");
  Bench("{supply: VDD, min: 3 V}, {interval: A rises to A rises, min: 2 us, when: {VDD: {under: 4 V}}}")
      .fault_past("drive VDD { low = @ V; high = 5 V; rise = 1 us; fall = 1 us; }" + clocks, "2.99", "3");
  Bench("{level: A.high, max: 4 V, when: {VDD: {max: 4 V}}}")
      .fault_past("rail VDD = @ V;" + clocks, "4.01", "4");
}

TEST_CASE("a ratio is held for every value of the inputs") {
  // The duty is greatest where neither the high time nor the period is at an extreme.
  const std::string text = R"(
    input a in 0..@ = 0; input b in 0..1000 = 500;
    chart up for 400 ns { A: high; } chart down for 400 ns { A: low; }
    mode run { up; repeat a { hold 2 ns; } down; repeat b { hold 1 ns; } })";
  const Diagnostic found = Bench("{duty: A, max: 60 %}").fault_past(text, "100", "101");
  CHECK(found.inputs == std::vector<std::int64_t>{101, 0});
}

TEST_CASE("a capture is held to the same rows, as far as its samples show") {
  for (const char* row : {"{duty: A, max: 25 %, running: true}", "{switching: A, tr: {min: 4 % of width}}",
                          "{interval: A rises to A falls, max: 1/4 of period, running: true}",
                          "{interval: A rises at end to A falls at start, max: 240 ns}"}) {
    CAPTURE(std::string(row));
    const Bench bench(row);
    const std::string past = replaced(with_pauses, "@", "260");
    CHECK(fault_lines(bench.recapture(replaced(with_pauses, "@", "250"), 30)).empty());
    CHECK(fault_lines(bench.recapture(past, 30)) == fault_lines(bench.check(past)));
    CHECK_FALSE(fault_lines(bench.check(past)).empty());
    const checks::Findings coarse = bench.recapture(past, 30, 50e6);
    CHECK(fault_lines(coarse).empty());
    CHECK(mentions(coarse, "the capture cannot show whether"));
  }
}

TEST_CASE("a capture shows unequal pulses, and says so if it is too short to") {
  const Bench bench("{equal: A rises to A falls}");
  const std::string two =
      "chart line for 9 us { A: high at 1 us, low at 2 us, high at 5 us, low after @ ns; } mode run { line; "
      "}";
  CHECK(mentions(bench.recapture(replaced(two, "@", "1100"), 20, 50e6), "changes between"));
  CHECK(fault_lines(bench.recapture(replaced(two, "@", "1020"), 20, 50e6)).empty());
  CHECK(mentions(bench.recapture(replaced(two, "@", "1100"), 4), "the change in the high time of A"));
}

}  // namespace
}  // namespace phic::test
