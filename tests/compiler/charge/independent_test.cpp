#include <doctest/doctest.h>

#include "tests/compiler/charge/rig.hpp"

// Each mistake is one finding, and none hides behind another.
namespace phic::test {
namespace {

// Each finding as its rule and its pins.
std::string faults_in(const std::string& modes, const Rig& rig = three_phase_rig()) {
  std::string text;
  for (const Diagnostic& each : follow_charge(rig.design(modes)).findings.diagnostics) {
    text += (text.empty() ? "" : ", ") + each.rule.name();
    for (const std::string& pin : each.pins) text += " " + pin;
  }
  return text;
}

const std::string faulty_lines =
    "sequence cut { shift; repeat 6 { pixel; } }"
    "sequence unreset { shift; repeat 12 { H_low; H_high; } }"
    "sequence both { shift; repeat 6 { H_low; H_high; } }"
    "sequence frame { read; repeat 16 { line; } }";

}  // namespace

TEST_CASE("faults of the rows, of the line and of the output are each reported") {
  const auto lines = [](const std::string& body) {
    return faults_in(faulty_lines + "mode m { read; " + body + " }");
  };
  CHECK(lines("repeat 13 { line; }") == "readout V2 V3");
  CHECK(lines("repeat 16 { cut; }") == "readout H1");
  CHECK(lines("repeat 16 { unreset; }") == "transfer RG");
  CHECK(lines("repeat 13 { cut; }") == "readout V2 V3, readout H1");
  CHECK(lines("repeat 16 { both; }") == "readout H1, transfer RG");
  CHECK(lines("repeat 8 { shift; line; }") == "transfer V3");
  CHECK(lines("repeat 8 { shift; cut; }") == "transfer V3, readout H1");
  CHECK(lines("repeat 4 { line; } cut; repeat 5 { line; } shift; repeat 6 { line; }") ==
        "transfer V3, readout H1");
}

TEST_CASE("what follows from a fault is not reported, even if that is waived") {
  for (const std::string waiver : {"", "waive readout on V3, H1, \"r\";"}) {
    // The rows that are left behind meet the next picture, and a short line is under the next one.
    CHECK(faults_in(waiver + "mode m { read; repeat 8 { line; } }") == "readout V2 V3");
    CHECK(faults_in(waiver + faulty_lines + "mode m { read; repeat 6 { line; } cut; repeat 9 { line; } }") ==
          "readout H1");
  }
}

TEST_CASE("a gate that is never pulsed does not hide behind the other field's fault") {
  const Rig rig = four_phase_rig();
  CHECK(faults_in("mode m { read_one; repeat 9 { line; } }", rig) == "readout V3");
  CHECK(faults_in("mode m { read_one; repeat 5 { line; } }", rig) == "readout V3, readout V1");
}

TEST_CASE("a later frame of the cycle is followed after a faulty one") {
  const std::string first =
      faulty_lines + "mode m { read; repeat 6 { line; } cut; repeat 9 { line; } frame; frame; frame;";
  CHECK(faults_in(first + " }") == "readout H1");
  CHECK(faults_in(first + " read; repeat 16 { unreset; } }") == "readout H1, transfer RG");
}

TEST_CASE("a waived fault does not end the search over an input") {
  const std::string mode = faulty_lines +
                           "waive readout on H1, \"r\";"
                           "mode m { read; repeat 6 { line; } cut; repeat 6 { line; } repeat n { line; } }";
  CHECK(faults_in(mode + "input n in 2..5 = 5;") == "readout H1");
  CHECK(faults_in(mode + "input n in 1..5 = 5;") == "readout H1, readout V2 V3");
}

TEST_CASE("a substrate pulse is seen in lines that are too short as well") {
  CHECK(faults_in("mode m { read; repeat 16 { shift; SUB_high; repeat 6 { pixel; } SUB_low; } }") ==
        "readout H1, shutter SUB");
}

TEST_CASE("a finding that two modes share names both") {
  const Followed followed = follow_charge(three_phase_rig().design(
      "sequence part(n) { shift; repeat n { pixel; } }"
      "mode a { read; repeat 16 { part(9); } } mode b { read; repeat 16 { part(6); } }"));
  CHECK(followed.finding().mode == "a");
  CHECK(followed.finding().notes.back().starts_with("also in mode b: 5 columns"));
}

}  // namespace phic::test
