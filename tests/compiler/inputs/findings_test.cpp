#include <algorithm>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/review/review.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

const std::string camera = R"(sensor "ICX424AL" { temperature = 0 degC .. 40 degC; }
clock 50 MHz;
rail VDD = 15 V; rail VL = -7.5 V;
drive H1 { low = 0 V; high = 5 V; idle = high; rise = 10 ns; fall = 10 ns; }
drive H2 { low = 0 V; high = 5 V; rise = 10 ns; fall = 10 ns; }
drive RG { low = 0 V; high = 5 V; bias = 11 V; rise = 4 ns; fall = 3 ns; }
drive V1 { low = VL; high = 0 V; rise = 200 ns; fall = 200 ns; }
drive V2 { low = VL; high = 0 V; read = VDD; idle = high; rise = 200 ns; fall = 200 ns; }
drive V3 { low = VL; high = 0 V; read = VDD; rise = 200 ns; fall = 200 ns; }
drive SUB { low = 0 V; high = VDD - VL; bias = 9 V; rise = 120 ns; fall = 120 ns; }
chart pixel for 6 tick { H1: low, high at 3 tick; H2: not H1; RG: high at 3 tick, low at 4 tick; }
chart shift for 7 us { V1: high at 1 us, low at 4 us; V2: low at 2 us, high at 5 us; V3: high at 3 us, low at 6 us; }
chart up for 2 us { V3: high, read at 1 us; V2: read at 1 us; }
chart down for 3 us { V2: high; V3: high, low at 2 us; }
chart drain for 4 us { SUB: high at 1 us, low at 3 us; }
sequence readout { up; hold 4 us; down; }
sequence line { shift; repeat 708 { pixel; } }
sequence picture_lines { repeat 512 { line; } }
sequence frame { drain; hold 20 ms; readout; picture_lines; }
)";

// The errors and warnings, each as a line of "rule: message", and then its notes.
std::string faults_of(const std::string& text) {
  std::string lines;
  for (const Diagnostic& each :
       review::review_design(elaborate::Compilation::from_text("test.phi", text, {})).diagnostics) {
    if (each.severity == Severity::note || each.message.ends_with("never used")) continue;
    lines += fmt::format("{}: {}\n", std::string(each.rule), each.message);
    for (const std::string& note : each.notes) lines += note + "\n";
  }
  return lines;
}

bool has(const std::string& text, const std::string& part) {
  INFO(text);
  return text.find(part) != std::string::npos;
}

TEST_CASE("a fault at a mixed corner gives flags that show it") {
  const auto design = [](int most) {
    return camera + fmt::format("input a in 0..{} = 0; input b in 0..3 = 3; input c in 0..9 = 4;\n", most) +
           "mode m { drain; hold 100 ms; up; hold 4 us; repeat a { hold 1 us; } repeat 3 - b { hold 1 us; } "
           "down;\n"
           "  picture_lines; repeat c { line; } }";
  };
  CHECK(faults_of(design(1)) == "");
  const std::string faults = faults_of(design(3));
  CHECK(faults.starts_with("pulse-exception"));
  CHECK(has(faults, "to see it with vcd, draw or image: --set a=3 --set b=0\n"));

  const Scratch folder;
  folder.write("d.phi", design(3));
  const std::string draw = "phic draw d.phi --from 100ms --to 100.02ms";
  CHECK(has(folder.run(draw + " --set a=3 --set b=0").out, "^1 error[pulse-exception]"));
  CHECK(has(folder.run(draw).out, "Not marked here: 3 findings"));
}

TEST_CASE("a loop inside another on the same input is longest between the ends") {
  const std::string design =
      "clock 1 MHz; signal A; input n in 0..60000 = 0; chart up for 1 tick { A: high; } chart down for 1 "
      "tick { A: low; }\n"
      "mode m { up; repeat n { repeat 60000 - n { hold 1 tick; } } down; }\n";
  CHECK(faults_of(design + "require A rises to A falls <= 900000001 us;") == "");
  CHECK(has(faults_of(design + "require A rises to A falls <= 900000000 us;"), "--set n=30000\n"));
  CHECK(faults_of(design + "assert duration(m) <= 900000002 us;") == "");
  CHECK(faults_of(design + "assert duration(m) <= 900000001 us;") ==
        "assert: assertion failed when n = 30000\n");
}

TEST_CASE("twelve inputs of 16 bits are checked in full") {
  const std::vector<std::string> bodies{"line;", "drain;", "hold 1 tick;", "shift;", "pixel;", "hold 1 us;"};
  std::string design = camera;
  std::string loops;
  for (std::size_t i = 0; i < 12; ++i) {
    design += fmt::format("input n{} in 0..65535 = 1;\n", i);
    loops +=
        fmt::format("repeat {}n{} {{ {} }} ", i % 5 == 0 ? "65535 - " : "", i, bodies[i % bodies.size()]);
  }
  design += "mode m { frame; " + loops + "}\n";
  CHECK(faults_of(design + "assert duration(m) >= duration(frame) and mod(duration(m), 1 tick) == 0 tick;") ==
        "");
  CHECK(has(faults_of(design + "assert duration(m) > duration(frame);"), "n0 = 65535, n1 = 0, n2 = 0"));
}

TEST_CASE("pixel clocks that an input counts are followed for every value") {
  const auto with = [](const std::string& declared, const std::string& scan) {
    return faults_of(camera + declared + "mode m { drain; hold 20 ms; readout; repeat 512 { shift; " + scan +
                     " } }");
  };
  CHECK(with("input extra in 0..65535 = 0;", "repeat extra + 708 { pixel; }") == "");
  CHECK(with("input extra in 0..600 = 0;", "repeat 708 { pixel; } repeat extra { pixel; }") == "");
  CHECK(with("input fewer in 0..100 = 0;", "repeat 808 - fewer { pixel; }") == "");
  CHECK(has(with("input fewer in 0..200 = 0;", "repeat 808 - fewer { pixel; }"), "--set fewer=200"));
}

TEST_CASE("the duty is held where pulses are many and pauses are few") {
  const auto design = [](int pulses) {
    return camera + fmt::format("input pulses in 1..{} = 1; input idle in 0..1000 = 1000;\n", pulses) +
           "mode m { picture none; drain; line; repeat pulses { readout; } hold 50 ms; repeat 1000 - idle { "
           "hold 0 ms; }\n"
           "  repeat idle { hold 1 ms; } }";
  };
  CHECK(faults_of(design(10)) == "");
  CHECK(has(faults_of(design(11)), "--set pulses=11 --set idle=0\n"));
}

TEST_CASE("the start-up block is held to the duty rating") {
  const auto with = [](const std::string& startup) {
    return faults_of(camera + "trigger GO; mode m { frame; } startup { " + startup + " }");
  };
  CHECK(with("repeat 11 { readout; }") == "");
  CHECK(with("repeat 13 { readout; }").starts_with("pulse-exception: the share"));
  CHECK(with("repeat until GO { readout; hold 6 ms; }") == "");
  CHECK(has(with("repeat until GO { readout; hold 4 ms; }"), "--wait GO="));
}

TEST_CASE("two loops on one trigger may wait for different times") {
  const std::string design = camera +
                             "trigger GO; mode m { picture none; drain; line; hold 1 s;\n"
                             "  repeat until GO { hold 1 s; } repeat until GO { readout; hold PAUSE; } }";
  CHECK(faults_of(replaced(design, "PAUSE", "6 ms")) == "");
  CHECK(faults_of(replaced(design, "PAUSE", "4 ms")).starts_with("pulse-exception: the share"));
}

TEST_CASE("work that is left out is a warning, which --werror fails") {
  const Scratch folder;
  // It holds, but only trying every value can show that.
  const std::string design =
      "clock 1 MHz; signal A; input a in 0..MOST = 0; input b in 0..MOST = 0;\n"
      "chart c for 2 tick { A: high, low at 1 tick; } mode m { c; repeat a { c; } repeat b { c; } }\n"
      "assert 2 * a != 2 * b + 1;";
  folder.write("small.phi", replaced(design, "MOST", "100"));
  folder.write("large.phi", replaced(design, "MOST", "4000000000"));
  CHECK(folder.run("phic check small.phi --werror").status == 0);
  const Outcome large = folder.run("phic check large.phi --werror 2>&1");
  CHECK(large.status == 1);
  CHECK(has(large.out, "this assertion was not checked for every value of the inputs"));

  const std::string slow =
      "clock 100 MHz; signal A, B { rise = 5 us; fall = 5 us; } require A stays high while B rises;\n"
      "chart a for 10 us { A: high; B: low; } chart b for 10 us { B: high; }\n";
  std::string loops;
  std::string inputs;
  for (int i = 0; i < 13; ++i) {
    inputs += fmt::format("input n{} in 0..1 = 0;\n", i);
    loops = fmt::format("repeat 2 - n{} {{ {} }}", i, loops.empty() ? "a; b;" : loops);
  }
  CHECK(has(faults_of(slow + inputs + "mode m { " + loops + " }"),
            "too-large: the length of this depends on the inputs"));
}

}  // namespace
}  // namespace phic::test
