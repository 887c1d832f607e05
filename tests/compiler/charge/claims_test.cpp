#include <doctest/doctest.h>

#include "tests/compiler/charge/rig.hpp"

// Windows, bins, fields, sweeps and run-time counts, on the small sensors.
namespace phic::test {
namespace {

Followed follow_three(const std::string& mode, const std::string& before = "") {
  return follow_charge(three_phase_rig().design(before + "mode m { " + mode + " }"));
}

Followed follow_four(const std::string& mode) {
  return follow_charge(four_phase_rig().design("mode m { " + mode + " }"));
}

}  // namespace

TEST_CASE("a window is found where the waveform puts it") {
  const std::string claim = "picture { rows = 4..7; sweep = true; } ";
  const auto centre = [](int swept, int lines, const std::string& flush) {
    return "read; repeat " + std::to_string(swept) + " { shift; } " + flush + " repeat " +
           std::to_string(lines) + " { line; } repeat 9 { shift; }";
  };
  const Followed right = follow_three(claim + centre(7, 4, "scan;"));
  CHECK(right.text() == "");
  CHECK(right.delivery().rows == 4);
  CHECK(right.delivery().first_row == 4);
  CHECK(follow_three(claim + centre(6, 6, "scan;")).delivery().rows == 6);

  CHECK(follow_three(claim + centre(8, 4, "scan;")).finding().notes.back() ==
        "what arrives whole: 4 rows in 5..8");
  CHECK(follow_three(claim + centre(7, 3, "scan;")).text() ==
        "error[transfer]: row 7 of the picture is merged with swept rows");
  CHECK(follow_three(claim + centre(7, 4, "")).text() ==
        "error[transfer]: row 4 of the picture is merged with swept rows");
  CHECK(follow_three(claim + centre(7, 4, "repeat 8 { pixel; }")).text() == "");
  CHECK(follow_three(claim + centre(7, 4, "repeat 7 { pixel; }")).text() ==
        "error[transfer]: row 4 of the picture drops onto charge that is still in the horizontal register");
  CHECK(follow_three("picture { rows = 4..7; } " + centre(7, 4, "scan;")).finding().help ==
        "if this charge is thrown away on purpose, say `picture { sweep = true; }`");
}

TEST_CASE("rows that a sweep leaves behind must not meet the next window") {
  const auto leaving = [](int shifts) {
    return follow_three(
        "picture { rows = 0..2; sweep = true; } read; repeat 3 { shift; } scan; repeat 3 { line; } repeat " +
        std::to_string(shifts) + " { shift; }");
  };
  CHECK(leaving(6).text() == "");
  CHECK(leaving(5).text() ==
        "error[transfer]: row 0 of the picture is merged with rows that an earlier readout left behind");
}

TEST_CASE("a window of columns needs the rest to stay out of it") {
  const auto clocks = [](const std::string& claim, int pixels) {
    return follow_three("picture { " + claim + " } read; repeat 16 { shift; repeat " +
                        std::to_string(pixels) + " { pixel; } }");
  };
  CHECK(clocks("columns = 0..4; sweep = true;", 8).text() == "");
  CHECK(clocks("columns = 0..4; sweep = true;", 8).delivery().columns == 5);
  CHECK(clocks("columns = 0..4; sweep = true;", 7).finding().measured == 1);
  CHECK(clocks("columns = 0..3; sweep = true;", 7).finding().rule == "transfer");
  CHECK(clocks("columns = 0..4;", 8).text() ==
        "error[readout]: 3 columns outside the window do not reach the output before the next row drops in");
}

TEST_CASE("a readout that only empties the photodiodes must be declared") {
  const std::string body = "read; repeat 16 { shift; } scan; hold 50 tick; read; repeat 16 { line; }";
  const Followed declared = follow_three("picture { sweep = true; } " + body);
  CHECK(declared.text() == "");
  CHECK(declared.delivery().fields == 1);
  CHECK(*declared.delivery().exposure == doctest::Approx((6 + 96 + 48 + 50) * 1e-6).scale(0));
  CHECK(follow_three(body).finding().help ==
        "if this charge is thrown away on purpose, say `picture { sweep = true; }`");
  CHECK(follow_three("picture { sweep = true; } read; repeat 16 { shift; } scan;").finding().rule ==
        "transfer");
}

TEST_CASE("binning must be as claimed") {
  const std::string pairs = "read; repeat 8 { shift; shift; scan; }";
  CHECK(follow_three("picture { bin_rows = 2; } " + pairs).text() == "");
  CHECK(follow_three(pairs).text() == "error[transfer]: 2 rows are merged into one line, from row 1 on");
  CHECK(follow_three("picture { bin_rows = 3; } " + pairs).text() ==
        "error[readout]: the mode claims to bin 3 rows, but a line has 2 rows");

  const std::string sums = "read; repeat 16 { shift; pixel; repeat 6 { pixel; H_low; H_high; } }";
  CHECK(follow_three("picture { bin_columns = 2; } " + sums).text() == "");
  CHECK(follow_three(sums).finding().rule == "transfer");
  CHECK(follow_three("picture { bin_columns = 3; } " + sums).finding().rule == "readout");
}

TEST_CASE("a claim must fit the sensor") {
  const std::string frame = " read; repeat 16 { line; }";
  CHECK(follow_three("picture { rows = 0..11; columns = 7..7; }" + frame).text() == "");
  CHECK(follow_three("picture { rows = 0..12; }" + frame).text() ==
        "error[bad-value]: the picture of the THREE has rows 0..11, so it has no row 12");
  CHECK(follow_three("picture { bin_columns = 9; }" + frame).finding().rule == "bad-value");
}

TEST_CASE("a picture that stays put or is drained is missing") {
  CHECK(follow_three("read; scan;").text() ==
        "error[readout]: 12 rows of the picture never reach the output: the vertical register never shifts");
  CHECK(follow_three("read; repeat 16 { shift; }").text() ==
        "error[readout]: the horizontal register is never clocked, so no pixel reaches the output");
  CHECK(
      follow_three("SUB_high; read; SUB_low; repeat 16 { line; }").text() ==
      "error[readout]: 12 rows of the picture never reach the output: SUB is high during the readout pulse");
  CHECK(follow_three("read; read; repeat 16 { line; }").text() == "");
}

TEST_CASE("a fault of the first cycle alone is found") {
  CHECK(follow_three("read; repeat 16 { line; } SUB_low;", "startup { V1_high; }").finding().rule ==
        "transfer");
}

TEST_CASE("frame readout takes two fields") {
  const Followed both = follow_four("read_one; repeat 8 { line; } read_three; repeat 8 { line; }");
  CHECK(both.text() == "");
  CHECK(both.delivery().rows == 12);
  CHECK(both.delivery().fields == 2);
  CHECK(both.delivery().lines == 6);
  CHECK(*both.delivery().frame_rate == doctest::Approx(1e6 / (6 + 16 * 56)));
  CHECK(follow_four("read_one; repeat 8 { line; } read_one; repeat 8 { line; }").text() ==
        "error[readout]: 6 rows of the picture never reach the output: there is no readout pulse on V3");
  CHECK(follow_four(
            "read_one; V3_high; V2_low; V2_high; V3_low; repeat 8 { line; } read_three; repeat 8 { line; }")
            .text() == "error[transfer]: each row of the picture is split between two wells when V2 falls");
}

TEST_CASE("interlaced fields must pair their rows differently") {
  const std::string claim = "picture { bin_rows = 2; fields = 2; } ";
  const std::string odd = "read_both; pair_odd; repeat 9 { line; } ";
  const std::string even = "read_both; pair_even; repeat 9 { line; } ";
  CHECK(
      charge::describe(follow_four(claim + odd + even).delivery()) ==
      "8 x 12 pixels, binned 1 x 2, in 2 fields, exposure 514 us and 512 us, 17857 lines/s, 974.7 frames/s");
  CHECK(follow_four(claim + odd + even).text() == "");
  CHECK(follow_four(claim + odd + odd).text() ==
        "error[readout]: the mode claims 2 fields, but they all have the same lines");
  CHECK(follow_four(claim + odd).text() ==
        "error[readout]: the mode claims 2 fields, but its cycle has 1 readout");
  CHECK(follow_four(claim + replaced(odd, "repeat 9", "repeat 7") + even).text() ==
        "error[readout]: row 11 of the picture is still in the vertical register at the next readout pulse");
  CHECK(follow_four(odd + even).finding().label == "they meet when V2 rises");
}

TEST_CASE("two registers deliver on both outputs") {
  const Rig rig = two_register_rig();
  const std::string design = rig.design(
      "mode m { picture { fields = 2; } read; repeat 8 { two_lines; } read; line; repeat 8 { two_lines; } }");
  const Followed followed = follow_charge(design);
  CHECK(followed.text() == "");
  CHECK(followed.delivery().outputs == std::vector<std::string>{"VOUT1", "VOUT2"});
  CHECK(follow_charge(rig.design("mode m { read; repeat 16 { line; } }")).delivery().outputs ==
        std::vector<std::string>{"VOUT1"});

  // How the gates work is inferred, so what goes wrong there is only a warning.
  CHECK(follow_charge(replaced(design, "HHG2_high; HHG1_low;", "HHG1_low; HHG2_high;")).text() ==
        "warning[transfer]: the picture's charge is left with no well when HHG1 falls");
  CHECK(follow_charge(replaced(design, "VOG_high; VHOLD_low;", "")).text() ==
        "warning[readout]: 12 rows of the picture are still under the gates of a horizontal register at the "
        "next readout pulse");
  CHECK(follow_charge(replaced(design, "V3_high; V1_low;", "V1_low; V3_high;")).finding().severity ==
        Severity::error);
  // No way of working the gates makes up for pixel clocks.
  CHECK(follow_charge(replaced(design, "repeat 12 { pixel; }", "repeat 9 { pixel; }")).finding().severity ==
        Severity::error);
  CHECK(follow_charge(rig.design("mode m { read; repeat 16 { enter; } }")).finding().severity ==
        Severity::error);
}

TEST_CASE("the rows that two fields lose add up") {
  const Followed both = follow_four("read_one; repeat 5 { line; } read_three; repeat 4 { line; }");
  const Followed first = follow_four("read_one; repeat 5 { line; } read_three; repeat 9 { line; }");
  const Followed second = follow_four("read_one; repeat 9 { line; } read_three; repeat 4 { line; }");
  CHECK(both.finding().measured ==
        first.finding().measured.value_or(-99) + second.finding().measured.value_or(-99));
  CHECK(both.finding().help == second.finding().help);
}

TEST_CASE("every gate with no readout pulse is named") {
  CHECK(follow_four("repeat 9 { line; }").text() ==
        "error[readout]: 12 rows of the picture never reach the output: there is no readout pulse on V1 and "
        "V3");
  CHECK(follow_four("picture { bin_rows = 2; } read_one; repeat 9 { line; }").text() ==
        "error[readout]: 6 rows of the picture never reach the output: there is no readout pulse on V3");
}

TEST_CASE("a fault at one value of an input is found") {
  // The spoilt line holds a picture row only for n from 3 to 14: not at either end, the middle or the
  // default.
  const std::string body = "read; repeat n { line; } shift; repeat 100 - n { line; }";
  const Followed followed = follow_three(body, "input n in 0..100 = 90;");
  CHECK(followed.finding().rule == "transfer");
  CHECK(followed.finding().notes.back() == "to see it with vcd, draw or image: --set n=3");
  CHECK(follow_three(body, "input n in 14..100 = 90;").text() == "");
  CHECK(follow_three(body, "input n in 13..100 = 90;").finding().notes.back() ==
        "to see it with vcd, draw or image: --set n=13");

  const Followed pulse =
      follow_three("read; repeat n { line; } shift; SUB_high; scan; SUB_low; repeat 100 - n { line; }",
                   "input n in 0..100 = 90;");
  CHECK(pulse.finding().rule == "shutter");
  CHECK(pulse.finding().notes.back() == "to see it with vcd, draw or image: --set n=3");
}

TEST_CASE("a pulse that no value of an input brings among the picture's pixels is no warning") {
  const std::string body = "read; repeat n { shift; SUB_high; scan; SUB_low; } repeat 20 - n { line; }";
  CHECK(follow_three(body, "input n in 0..3 = 0;").text() == "");
  CHECK(follow_three(body, "input n in 0..4 = 0;").finding().rule == "shutter");
}

TEST_CASE("a fault that needs a late trigger is found") {
  const Followed followed =
      follow_three("read; repeat until GO { shift; } scan; repeat 16 { line; }", "trigger GO;");
  CHECK(followed.finding().notes.back() == "to see it with vcd, draw or image: --wait GO=30tick");
}

TEST_CASE("a window that an input moves is held to each of its values") {
  const auto moving = [](const std::string& swept) {
    return follow_three("picture { rows = first .. first + 3; sweep = true; } read; repeat " + swept +
                            " { shift; } scan; repeat 4 { line; } repeat 9 { shift; }",
                        "input first in 0..8 = 4;");
  };
  const Followed right = moving("first + 3");
  CHECK(right.text() == "");
  CHECK(right.delivery().rows == 4);
  CHECK(right.delivery().first_row == 4);

  const Followed fixed = moving("7");
  CHECK(fixed.delivery().first_row == 4);
  REQUIRE(!fixed.findings.diagnostics.empty());
  CHECK(fixed.findings.diagnostics.front().severity == Severity::error);
  CHECK(fixed.findings.diagnostics.front().inputs != std::vector<std::int64_t>{4});
}

TEST_CASE("a binning that an input sets is held to each of its values") {
  const auto binned = [](const std::string& shifts) {
    return follow_three("picture { bin_rows = n; } read; repeat 3 { line; } repeat 13 { repeat " + shifts +
                            " { shift; } scan; }",
                        "input n in 1..4 = 2;");
  };
  CHECK(binned("n").text() == "");
  CHECK(binned("n").delivery().bin_rows == 2);
  CHECK(binned("2").text().starts_with("error["));
}

TEST_CASE("every nth row is claimed with a step") {
  const auto stepped = [](const std::string& claim) {
    return follow_three("picture { " + claim +
                        " sweep = true; } read; repeat 3 { line; } repeat 4 { line; shift; shift; scan; }");
  };
  const Followed right = stepped("row_step = 3;");
  CHECK(right.text() == "");
  CHECK(right.delivery().rows == 4);
  CHECK(stepped("row_step = 2;").finding().rule == "transfer");
  CHECK(stepped("rows = 1..10; row_step = 3;").finding().rule == "transfer");
}

TEST_CASE("one field alone is claimed as the finding says") {
  const std::string field = "read_one; repeat 9 { line; }";
  CHECK(follow_four(field).finding().help.ends_with(
      "for one field alone, say `picture { rows = 0..10; row_step = 2; }`"));
  const Followed claimed = follow_four("picture { rows = 0..10; row_step = 2; } " + field);
  CHECK(claimed.text() == "");
  CHECK(claimed.delivery().rows == 6);
}

TEST_CASE("a drift scan gives a line for each shift, exposed all the way down") {
  const auto drift = [](const std::string& statements) {
    return follow_charge(
        summing_well_rig().design("mode m { picture { drift_scan = true; } " + statements + " }"));
  };
  const Followed right = drift("line;");
  CHECK(right.text() == "");
  CHECK(right.delivery().line_rate.value() == doctest::Approx(1e6 / 106));
  CHECK(right.delivery().exposure.value() == doctest::Approx(12 * 106e-6));
  CHECK(drift("shift; line;").finding().rule == "transfer");
  CHECK(drift("shift; repeat 9 { pixel; }").finding().rule == "readout");
  CHECK(follow_three("read; line;").finding().help.ends_with("say `picture { drift_scan = true; }`"));
}

TEST_CASE("a summing well bins as many columns as it is held high for") {
  const auto summed = [](const std::string& claim) {
    return follow_charge(summing_well_rig().design(
        "mode m { " + claim + " expose; repeat 14 { shift; repeat 5 { add; pixel; } } }"));
  };
  const Followed right = summed("picture { bin_columns = 2; }");
  CHECK(right.text() == "");
  CHECK(right.delivery().columns == 8);
  CHECK(summed("").finding().help.ends_with("or say `picture { bin_columns = 2; }`"));
  CHECK(summed("picture { bin_columns = 4; }").finding().rule == "readout");
}

TEST_CASE("rows that stray shifts merge are blamed on those shifts") {
  const Followed followed = follow_three("read; repeat 6 { line; } stray; repeat 10 { line; }",
                                         "sequence stray { repeat 3 { shift; } }");
  CHECK(followed.text() == "error[transfer]: 4 rows are merged into one line, from row 3 on");
  CHECK(followed.place() == "repeat 3");
  CHECK(followed.finding().help.starts_with("clock a line out after each shift, or remove the extra shifts"));
}

TEST_CASE("the last bin of each half of a two-ended sensor may be short") {
  const auto binned = [](const std::string& lines) {
    return follow_charge(
        both_ends_rig().design("mode m { picture { bin_rows = 4; } expose; " + lines + " }"));
  };
  CHECK(binned("repeat 2 { repeat 4 { apart; } scan; }").text() == "");
  CHECK(binned("repeat 3 { repeat 2 { apart; } scan; }").finding().rule == "readout");
}

TEST_CASE("a drain or a gate that stays open is named") {
  const auto idle_high = [](const std::string& pin) {
    const std::string drive = "drive " + pin + " { low = 0 V; high = 5 V;  idle = ";
    return follow_charge(replaced(split_output_rig().design("mode m { expose; repeat 16 { line; } }"),
                                  drive + "low", drive + "high"));
  };
  CHECK(idle_high("FDG").finding().help == "FDG never falls: keep it low, except to throw charge away");
  CHECK(idle_high("FDG").place() == "FDG");
  CHECK(idle_high("XG").finding().pins == std::vector<std::string>{"XG"});
}

TEST_CASE("what cannot be followed is said" * doctest::test_suite("large")) {
  const Scratch scratch;
  const std::string path = source_path("tests/data/charge/three_phase.yaml").string();
  const std::string yaml = read_file(path);
  const auto with_sensor = [&](const std::string& text, const std::string& rest) {
    scratch.write("part.yaml", text);
    return follow_charge(replaced(three_phase_rig().design(rest), path, scratch.path("part.yaml").string()));
  };
  CHECK(with_sensor(yaml.substr(0, yaml.find("structure:")), "mode a { line; } mode b { scan; }").text() ==
        "note[unverified]: the charge is not followed: the file of the THREE gives no `structure`");

  const Followed huge = with_sensor(
      replaced(yaml, "picture: 12", "picture: 20000"),
      "input n in 0..20100 = 5; mode m { read; repeat n { line; } scan; repeat 20100 - n { line; } }");
  CHECK(huge.finding().rule == "unverified");
  CHECK(huge.finding().severity == Severity::warning);
  CHECK(huge.finding().message.starts_with(
      "the charge in mode m is not followed for every value of the inputs"));
}

TEST_CASE("a faulty structure is refused at its line") {
  const Scratch scratch;
  const std::string yaml = read_file(source_path("tests/data/charge/two_registers.yaml"));
  const std::vector<std::array<std::string, 3>> faults{
      {"picture: 12", "picture: 0", "0"},
      {"[V2, V1, V3]", "[V2]", "vertical"},
      {"[V2, V1, V3]", "[V2, V9, V3]", "V9"},
      {"[[V2, V3]]", "[[V1]]", "V1"},
      {"[[V2, V3]]", "[[H1]]", "H1"},
      {"[[V2, V3]]", "[V2, V3]", "V3"},
      {"other: H2", "other: H1", "H1"},
      {"last: entry", "last: H1", "H1"},
      {"output: VOUT2", "output: VOUT1", "VOUT1"},
      {"reset: RG", "mosaic: [GB, RX]", "RX"},
      {"reset: RG", "mosaic: [GB, R]", "R"},
  };
  for (const auto& fault : faults) {
    CAPTURE(fault[1]);
    scratch.write("part.yaml", replaced(yaml, fault[0], fault[1]));
    const elaborate::Compilation compilation =
        elaborate::Compilation::from_text("test.phi", "sensor \"" + scratch.path("part.yaml").string() +
                                                          "\"; clock 1 MHz; mode m { hold 1 us; }");
    REQUIRE(!compilation.diagnostics().empty());
    CHECK(compilation.diagnostics().front().rule == "sensor-file");
    CHECK(compilation.sources().text(compilation.diagnostics().front().span) == fault[2]);
  }
}

}  // namespace phic::test
