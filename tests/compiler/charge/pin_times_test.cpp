#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/compiler/charge/rig.hpp"

// Edges count when they reach the pin. A tick is 1 us, and the rigs' edges come a tick apart.
namespace phic::test {
namespace {

Followed follow_with_drive(const Rig& rig, const std::string& pin, const std::string& property,
                           const std::string& statements) {
  return follow_charge(replaced(rig.design("mode m { " + statements + " }"), "drive " + pin + " {",
                                "drive " + pin + " { " + property));
}

const std::string interline_frame = "read; repeat 16 { line; }";

}  // namespace

TEST_CASE("a late rise leaves the charge with no well") {
  const auto late = [](const std::string& delay) {
    return follow_with_drive(three_phase_rig(), "V1", "delay.rise = " + delay + ";", interline_frame);
  };
  CHECK(late("0.99 us").text() == "");
  CHECK(late("1.01 us").text() == "error[transfer]: the picture's charge is left with no well when V2 falls");
  CHECK(late("1.01 us").finding().help ==
        "V1 is delayed by up to 1.01 us more than V2: match the delays, or allow for them in the charts");
}

TEST_CASE("a late fall leaves the reset gate open as the pixel arrives") {
  const auto late = [](const std::string& delay) {
    return follow_with_drive(three_phase_rig(), "RG", "delay.fall = " + delay + ";", interline_frame);
  };
  CHECK(late("0.99 us").text() == "");
  CHECK(late("1.01 us").text() ==
        "error[readout]: 8 columns of the picture are drained at the output, because RG is high on arrival");
}

TEST_CASE("both orders of two edges are followed where a tolerance can swap them") {
  const auto late = [](const std::string& delay) {
    return follow_with_drive(three_phase_rig(), "V1", "delay.rise = " + delay + ";", interline_frame);
  };
  CHECK(late("0.8 us +- 0.19 us").text() == "");
  const Followed swapped = late("0.8 us +- 0.21 us");
  CHECK(swapped.text() == "error[transfer]: the picture's charge is left with no well when V2 falls");
  CHECK(swapped.finding().notes.back().starts_with("only when the tolerances of the delays make V"));
}

TEST_CASE("a tolerance that two pins share swaps nothing") {
  const auto with_delays = [](const std::string& first, const std::string& second) {
    std::string text =
        three_phase_rig().design("const lag = 2 us +- 1 us; mode m { " + interline_frame + " }");
    text = replaced(text, "sequence line { shift; scan; }", "sequence line { shift; hold 4 tick; scan; }");
    text = replaced(text, "drive V1 {", "drive V1 { delay = " + first + ";");
    text = replaced(text, "drive V2 {", "drive V2 { delay = " + second + ";");
    return follow_charge(replaced(text, "drive V3 {", "drive V3 { delay = " + second + ";"));
  };
  CHECK(with_delays("lag", "lag").text() == "");
  CHECK(with_delays("2 us +- 1 us", "lag").text().starts_with("error[transfer]"));
}

TEST_CASE("a well needs a third of the swing") {
  const auto with_edges = [](const std::string& time) {
    Rig rig = three_phase_rig();
    for (const std::string pin : {"V1", "V2", "V3"}) {
      const std::string edges = "rise = 1 ns; fall = 1 ns;";
      rig.board.replace(rig.board.find(edges, rig.board.find("drive " + pin)), edges.size(),
                        fmt::format("rise = {0}; fall = {0};", time));
    }
    return follow_charge(
        rig.design("mode m { read; hold 9 tick; repeat 16 { shift; hold 9 tick; scan; hold 9 tick; } }"));
  };
  // With ramps of R us, the shallowest moment has two electrodes at 1/2 + 0.5/R and the third at 1 - 3/R. A
  // ramp lasts 1.25 times `rise`.
  CHECK(with_edges("3.3 us").text() == "");
  const Followed shallow = with_edges("3.4 us");
  CHECK(shallow.finding().rule == "transfer");
  CHECK(shallow.finding().severity == Severity::warning);
  CHECK(shallow.finding().measured.value() == doctest::Approx(3.5 / (1.25 * 3.4) - 0.5));
  CHECK(shallow.delivery().rows == 12);
}

TEST_CASE("the drain must be shut for the whole readout pulse") {
  const auto read_with = [](const std::string& middle) {
    return follow_charge(
        three_phase_rig().design("mode m { V3_high; " + middle + " V3_high; V3_low; repeat 16 { line; } }"));
  };
  CHECK(read_with("V2_read; SUB_high; SUB_low; V3_read; V2_high;").text() == "");
  CHECK(read_with("V2_read; V3_read; V2_high; SUB_high; SUB_low;").text() == "");
  for (const std::string middle :
       {"V2_read; SUB_high; V3_read; SUB_low; V2_high;", "V2_read; V3_read; SUB_high; SUB_low; V2_high;",
        "V2_read; V3_read; SUB_high; V2_high; SUB_low;"}) {
    CHECK(read_with(middle).text() ==
          "error[readout]: 12 rows of the picture never reach the output: SUB is high during the readout "
          "pulse");
  }
}

TEST_CASE("a readout pulse needs all its gates at the read level together") {
  const auto late = [](const std::string& delay) {
    return follow_with_drive(
        three_phase_rig(), "V3", "delay = " + delay + ";",
        "V3_high; V2_read; V3_read; V2_high; V3_high; V3_low; hold 2 tick; repeat 16 { "
        "V1_high; V2_low; V3_high; hold 2 tick; V1_low; V2_high; V3_low; hold 2 tick; scan; }");
  };
  CHECK(late("0.9 us").text() == "");
  CHECK(
      late("1.1 us").text() ==
      "error[readout]: 12 rows of the picture never reach the output: there is no readout pulse on V2 and V3 "
      "together");
}

TEST_CASE("a switched supply must be in its range, and done with its edge, while the picture comes out") {
  const auto supplied = [](const std::string& statements) {
    Rig rig = summing_well_rig();
    const Scratch folder;
    const std::filesystem::path original = source_path("tests/data/charge/summing_well.yaml");
    folder.write("part.yaml",
                 replaced(replaced(read_file(original), "pins:\n", "pins:\n  OD: {role: rail}\n"),
                          "tables:\n", "tables:\n  Bias:\n    OD: {supply: OD, min: 9 V, max: 11 V}\n"));
    rig.board = replaced(rig.board, original.string(), folder.path("part.yaml").string()) +
                "drive OD { low = 0 V; high = 10 V; idle = high; rise = 80 us; fall = 80 us; }\n"
                "chart off for 1 tick { OD: low; } chart on for 1 tick { OD: high; }\n";
    return follow_charge(rig.design("mode m { " + statements + " }"));
  };
  // The ramp passes 9 V 40 us from its tick, and the picture's first pixel comes out 35 us into its line.
  const auto on_before = [&](int ticks) {
    return supplied(fmt::format(
        "off; expose; repeat 2 {{ line; }} on; hold {} tick; repeat 12 {{ line; }} hold 100 tick;", ticks));
  };
  CHECK(on_before(20).text() == "");
  CHECK(on_before(1).finding().rule == "supply-range");
  CHECK(supplied("off; expose; on; repeat 14 { line; } hold 60 tick;").text() == "");
  CHECK(supplied("off; expose; on; repeat 14 { line; }").finding().rule == "supply-range");

  const Followed one_line =
      supplied("expose; repeat 6 { line; } hold 60 tick; off; line; on; hold 60 tick; repeat 7 { line; }");
  CHECK(one_line.finding().rule == "supply-range");
  CHECK(one_line.delivery().rows == 11);
}

}  // namespace phic::test
