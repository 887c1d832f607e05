// Each sensor's own limits, from both sides, through the whole compiler. The designs are the examples,
// edited.
#include <doctest/doctest.h>

#include "compiler/review/review.hpp"
#include "tests/support/tools.hpp"

namespace phic {
namespace {

using test::replaced;

// With its board in the same text.
std::string example_text(const std::string& name) {
  const std::filesystem::path path = test::source_path("examples/" + name + ".phi");
  return replaced(test::read_file(path), "include \"board.phi\";",
                  test::read_file(path.parent_path() / "board.phi"));
}

std::string edited(std::string text, const std::vector<std::pair<std::string, std::string>>& edits) {
  for (const auto& [from, to] : edits) text = replaced(text, from, to);
  return text;
}

// For edits that would also spoil the picture.
std::string electrical_example(const std::string& name) {
  std::string text = example_text(name);
  return text.insert(text.find('{', text.find("\nmode ")) + 1, " picture none;");
}

// A line for each error and warning: its rule, its message and its notes.
std::string complaints(const std::string& design) {
  const elaborate::Compilation compilation = elaborate::Compilation::from_text("camera.phi", design);
  std::string text;
  for (const Diagnostic& each : review::review_design(compilation).diagnostics) {
    if (each.severity == Severity::note) continue;
    text +=
        (each.severity == Severity::error ? "error[" : "warning[") + each.rule.name() + "] " + each.message;
    for (const std::string& note : each.notes) text += " = " + note;
    text += '\n';
  }
  return text;
}

void check_complaint(const std::string& design, const std::string& verdict, const std::string& cited) {
  const std::string found = complaints(design);
  CAPTURE(found);
  const std::size_t at = found.find(cited);
  REQUIRE(at != std::string::npos);
  CHECK(found.substr(found.rfind('\n', at) + 1, verdict.size()) == verdict);
}

struct Sides {
  std::string from;
  std::string inside;
  std::string outside;
  std::string verdict;
  std::string cited;
};

void check_sides(const std::string& design, const std::vector<Sides>& limits) {
  for (const Sides& limit : limits) {
    CAPTURE(limit.outside);
    CHECK(complaints(replaced(design, limit.from, limit.inside)) == "");
    check_complaint(replaced(design, limit.from, limit.outside), limit.verdict, limit.cited);
  }
}

}  // namespace

TEST_CASE("ICX424AL: its substrate rating, its temperatures and its 12 MHz table" *
          doctest::test_suite("large")) {
  check_sides(example_text("icx424al/progressive"),
              {{"9 V +- 1 V", "13.2 V", "13.21 V", "error[abs-max]", "Ratings, SUB - GND"},
               {"11 V +- 1 V", "15.4 V", "15.41 V", "error[abs-max]", "Ratings, RG - GND"},
               {"0 °C .. 50 °C", "-10 °C", "-11 °C", "error[temperature]", "operating temperature"},
               {"50 °C", "60 °C", "61 °C", "warning[temperature]", "performance guarantee"}});
  check_sides(example_text("icx424al/progressive_12mhz"),
              {{"582 px", "579 px", "578 px", "error[pulse-width]", "(12.27 MHz), readout clock"},
               {"high at 72 px", "high at 75 px", "high at 76 px", "error[pulse-width]", "substrate clock"}});
}

TEST_CASE("ICX424AL: field readout is guaranteed only at 12 MHz" * doctest::test_suite("large")) {
  const std::string design = replaced(example_text("icx424al/field_readout"), "0.01 Hz", "1 Hz");
  check_sides(design, {{"1080 MHz / 11", "98.25 MHz", "98.3 MHz", "error[frequency]", "field readout"}});
}

TEST_CASE("ICX414AQ: its wider ratings, and its code" * doctest::test_suite("large")) {
  const std::string design = replaced(example_text("icx414aq/progressive"), "11 V +- 1 V", "10 V");
  check_sides(design, {{"\"E5\"", "\"A2\"", "\"A1\"", "error[abs-max]", "SUBCIR - SUB"},
                       {"\"E5\"", "\"J9\"", "\"K0\"", "error[bad-value]", "not a code"}});
  check_sides(replaced(design, "\"E5\"", "\"J9\""),
              {{"bias = 10 V", "bias = 17.4 V", "bias = 17.41 V", "error[abs-max]", "Ratings, RG - GND"}});
}

TEST_CASE("ICX413AQ: phase match, typical figures, and limits that span pins" *
          doctest::test_suite("large")) {
  const std::string design = example_text("icx413aq/frame_readout");
  check_sides(design,
              {{"0 ns +- 0.5 ns", "1 ns", "1.01 ns", "error[phase-match]", "LH in phase with H2"},
               {"0 ns +- 0.5 ns", "-1 ns", "-1.01 ns", "error[phase-match]", "LH in phase with H2"},
               {"after 210 px", "after 188 px", "after 187 px", "warning[off-typical]", "readout clock"},
               {"6 V +- 0.1 V", "6.9 V", "6.91 V", "error[abs-max]", "GND - VL"},
               {"11 V +- 0.2 V", "8 V", "7.99 V", "error[supply-range]", "adjustment range"},
               {"11 V +- 0.2 V", "15 V", "15.01 V", "error[supply-range]", "adjustment range"},
               {"V4 { low = VL; high = 0 V", "V4 { low = VL; high = -0.2 V", "V4 { low = VL; high = -0.21 V",
                "error[clock-level]", "VVH3, VVH4"}});
}

TEST_CASE("ICX419ALL: external substrate bias, and the reset gate driven from 0 V to 9 V" *
          doctest::test_suite("large")) {
  const std::string design = example_text("icx419all/interlaced");
  check_sides(
      design,
      {{"U1.VSHT;", "U1.VSHT; bias = 9.27 V;", "U1.VSHT; bias = 9.28 V;", "error[supply-range]", "precision"},
       {"U1.VSHT;", "U1.VSHT; bias = 8.73 V;", "U1.VSHT; bias = 8.72 V;", "error[supply-range]", "precision"},
       {"rail RD", "rail VDSUB = 0 V; rail RD", "rail VDSUB = VDD; rail RD", "error[supply-range]", "note 4"},
       {"RD = VDD", "RD = 15 V +- 0.45 V", "RD = 15 V +- 0.46 V", "error[supply-range]", "reset drain"},
       {"9 V +- 0.2 V", "8.5 V", "8.49 V", "error[clock-level]", "note 1, reset gate clock VφRG"},
       {"RG { low = 0 V", "RG { low = 0.2 V", "RG { low = 0.21 V", "error[clock-level]", "clock VRGL"},
       {"-8.75 V +- 0.15 V", "-9 V", "-9.01 V", "error[supply-range]", "CXD1267AN"},
       {"200 ns +- 30 ns", "250 ns", "251 ns", "error[edge-time]", "vertical transfer clock"},
       {"50 °C", "60 °C", "61 °C", "error[temperature]", "operating temperature"}});
}

TEST_CASE("ICX419ALL: with no options, internal substrate bias and 5 V on the reset gate" *
          doctest::test_suite("large")) {
  std::string design = example_text("icx419all/interlaced");
  for (const char* option : {"substrate = external;", "code = \"L\";", "reset_gate = dc;"}) {
    design = replaced(design, option, "");
  }
  design = replaced(design, "9 V +- 0.2 V", "5 V");
  check_complaint(design, "error[unconnected-pin]", "VDSUB");
  design += "rail VDSUB = VDD;\n";
  check_sides(design,
              {{"VDSUB = VDD", "VDSUB = 14.55 V", "VDSUB = 0 V", "error[supply-range]", "bias circuit"},
               {"VRG = 5 V", "VRG = 5.5 V", "VRG = 9 V", "error[clock-level]", "reset_gate = dc"}});
}

TEST_CASE("voltages that should match, with no stated tolerance, are measured and are no fault") {
  const std::string design = replaced(example_text("icx419all/interlaced"), "RD = VDD", "RD = VDD - 0.1 V");
  CHECK(complaints(design) == "");
  const elaborate::Compilation compilation = elaborate::Compilation::from_text("camera.phi", design);
  std::map<std::string, double> measured;
  for (const checks::Measurement& each : review::review_design(compilation).measurements)
    measured[each.subject] = each.measured;
  CHECK(measured.at("RD less VDD") == doctest::Approx(-0.1));
  CHECK(measured.at("VL less VVL") == doctest::Approx(0));
}

TEST_CASE("ICX074AL: three-level gates, RG against VDD, the cross point and the code" *
          doctest::test_suite("large")) {
  check_sides(
      example_text("icx074al/interlaced"),
      {{"mid = 0 V", "mid = 0.05 V", "mid = 0.06 V", "error[clock-level]", "VHHG1M"},
       {"0 V; high = VCC; idle = mid", "0 V; high = 5.25 V; idle = mid", "0 V; high = VH; idle = mid",
        "error[clock-level]", "VHHG1H"},
       {"HHG2 { low = VL", "HHG2 { low = -7 V", "HHG2 { low = -6.99 V", "error[clock-level]", "VHHG1L"},
       {"VDD + 0.6 V", "VDD + 0.7 V", "VDD + 0.71 V", "error[clock-level]", "VRGH"},
       {"VDD + 0.6 V", "VDD + 0.5 V", "VDD + 0.49 V", "error[clock-level]", "VRGH"},
       {"5.3 V +- 0.1 V", "5 V", "4.99 V", "error[cross-point]", "note 2"},
       {"HIS = VDD", "HIS = 15 V +- 0.45 V", "HIS = 0 V", "error[supply-range]", "HIS is at the supply"},
       {"-7.5 V +- 0.1 V;", "-7.5 V +- 0.4 V;", "-8.1 V;", "error[supply-range]", "note 2, VL"},
       {"U1.VSHT;", "U1.VSHT; bias = 10.6 V;", "U1.VSHT; bias = 10.61 V;", "error[supply-range]",
        "precision"},
       {"\"A5\"", "\"K4\"", "\"K6\"", "error[supply-range]", "adjustment range"}});
}

TEST_CASE("the outputs of one driver chip share its supplies") {
  const std::string design = example_text("icx419all/interlaced");
  const std::string verdict = "error[supply-range]";
  check_sides(design,
              {{"U1.V2; low = VL", "U1.V2; low = -8.75 V +- 0.1 V", "U1.V2; low = -8.7 V", verdict,
                "one VL pin of U1"},
               {"U1.V4; low = VL; high = 0 V", "U1.V4; low = VL; high = 0 V +- 0.01 V",
                "U1.V4; low = VL; high = -0.1 V", verdict, "one VM pin"},
               {"read = VDD; rise", "read = 15 V; rise", "read = 14.8 V; rise", verdict, "one VH pin"},
               {"high = VDD - VL", "high = 23.6 V", "high = VDD - VL - 0.1 V", verdict, "VH - VL of U1"}});
  CHECK(complaints(replaced(design, "U1.V2; low = VL", "U2.V2; low = -8.7 V") + "driver U2 = \"CXD1267AN\";")
            .empty());
}

TEST_CASE("pins that the datasheet wants open or grounded") {
  const std::string coded = example_text("icx414aq/progressive");
  for (const char* rail : {"rail SUBCIR = VDD;", "rail SUBCIR = 0 V;"})
    check_complaint(coded + rail, "error[supply-range]", "needs it open");
  const std::string own_bias =
      replaced(replaced(coded, "code = \"E5\";", ""), "U1.SHT;", "U1.SHT; bias = 8.5 V;");
  CHECK(complaints(own_bias + "rail SUBCIR = VDD;").empty());
  check_sides(example_text("icx074al/interlaced"),
              {{"rail HIS", "rail POG = 0 V; rail HIS", "rail POG = 0.1 V; rail HIS", "error[supply-range]",
                "needs it grounded"}});
}

TEST_CASE("TCD1304: a short flush passes, and a design can require a master clock for every element") {
  std::string design = example_text("tcd1304/spectrometer");
  design = replaced(design.erase(design.find("assert")), "slots = 1000", "slots = 738");
  design = replaced(design, "  repeat exposure - 1 { scan(false); }",
                    "  repeat exposure - 1 { scan(false); }\n  repeat 16 { master; }");
  CHECK(complaints(replaced(design, "repeat 16", "repeat 15")) == "");
  design += "require M rises between ICG rises and ICG rises >= 14776, \"3694 elements\";";
  check_sides(design, {{"repeat 16", "repeat 16", "repeat 15", "error[timing]", "3694 elements"}});
}

TEST_CASE("TCD1304: the times between its edges") {
  const std::string design =
      edited(electrical_example("tcd1304/spectrometer"), {{"clock 8 MHz", "clock 200 MHz"}});
  check_sides(design, {{"high at 500 ns", "high at 100 ns", "high at 95 ns", "error[timing]", "t2, "},
                       {"high at 500 ns", "high at 1000 ns", "high at 1005 ns", "error[timing]", "t2, "},
                       {"low after 2 us", "low after 1 us", "low after 995 ns", "error[pulse-width]", "t3, "},
                       {"low after 2 us", "low at 8.625 us", "low at 8.63 us", "error[timing]", "t1, "},
                       {"low after 2 us", "low at 8 us", "low at 9.9 us", "error[timing]", "t1 to t3"},
                       {"high at 9.625 us", "high at 9.75 us", "high at 9.755 us", "error[timing]", "t4, "},
                       {"high at 9.625 us", "high at 9.505 us", "high at 9.5 us", "error[timing]", "t4, "},
                       {"500 ns { M: high, low at 250 ns", "1250 ns { M: high, low at 1000 ns",
                        "2 us { M: high, low at 1800 ns", "error[frequency]", "master clock"},
                       {"4 V +- 0.1 V", "3 V", "2.99 V", "error[supply-range]", "supply voltage"}});
  check_complaint(replaced(design, "low after 2 us", "low after 2 us, high at 5 us, low at 7 us"),
                  "error[timing]", "integration time");
}

TEST_CASE("TCD1304: its levels and its top rate follow the supply") {
  const std::string design = electrical_example("tcd1304/spectrometer");
  check_sides(
      design,
      {{"M { low = 0 V; high = VDD", "M { low = 0 V; high = VDD - 0.5 V",
        "M { low = 0 V; high = VDD - 0.51 V", "error[clock-level]", "against VDD"},
       {"M { low = 0 V; high = VDD", "M { low = 0 V; high = 3.9 V", "M { low = 0 V; high = 3.91 V",
        "error[clock-level]", "against VDD"},
       {"SH { low = 0 V", "SH { low = 0.44 V", "SH { low = 0.45 V", "error[clock-level]", "low level"},
       {"VAD = VDD", "VAD = VDD + 0.3 V", "VAD = VDD + 0.31 V", "error[supply-range]", "VAD equals VDD"},
       {"rail VAD = VDD;", "", "rail VAD = 7.01 V;", "error[abs-max]", "clocks and supplies"},
       {"4 V +- 0.1 V", "5.5 V", "5.51 V", "error[supply-range]", "supply voltage"},
       {"\"TCD1304\";", "\"TCD1304\" { temperature = -25 degC; }", "\"TCD1304\" { temperature = -26 degC; }",
        "error[temperature]", "operating"}});
  const std::string fast =
      edited(design, {{"clock 8 MHz", "clock 200 MHz"},
                      {"500 ns { M: high, low at 250 ns", "250 ns { M: high, low at 180 ns"}});
  check_sides(fast, {{"4 V +- 0.1 V", "4 V", "3.99 V", "error[frequency]", "at most 2.4 MHz"}});
  check_complaint(edited(fast, {{"4 V +- 0.1 V", "5 V"}, {"master for 250 ns", "master for 200 ns"}}),
                  "error[frequency]", "at most 4 MHz");
}

TEST_CASE("TCD1304 and TCD1254: SH pulses are equally wide, and the TCD1254's are evenly spaced") {
  for (const std::string part : {"tcd1304", "tcd1254"}) {
    const std::string design =
        edited(example_text(part + "/spectrometer"),
               {{"shift; keep;", "last; keep;"},
                {"chart keep", "chart last for 1 slot { SH: high at 500 ns, low at 2.5 us; }\nchart keep"}});
    check_sides(design, {{"low at 2.5 us", "low at 2.5 us", "low at 2.625 us", "error[pulse-width]",
                          "equally wide"}});
    const std::string uneven = replaced(design, "repeat exposure - 1 { scan(false); }",
                                        "repeat exposure - 1 { scan(false); } scan(true);");
    if (part == "tcd1304") {
      CHECK(complaints(uneven.substr(0, uneven.find("assert"))) == "");
    } else {
      check_complaint(uneven, "error[pulse-width]", "evenly spaced");
    }
  }
}

TEST_CASE("TCD1254: its narrower supply, its slower clock, and times between the starts of edges") {
  const std::string design =
      replaced(electrical_example("tcd1254/spectrometer"), "clock 8 MHz", "clock 1 GHz");
  // SH starts to move 15 ns before its tick, and ICG 7.5 ns.
  check_sides(design,
              {{"3.3 V +- 3%", "5 V", "5.01 V", "error[supply-range]", "supply voltage"},
               {"500 ns { M: high, low at 250 ns", "2500 ns { M: high, low at 2400 ns",
                "5 us { M: high, low at 4900 ns", "error[frequency]", "master clock"},
               {"SH: high at 500 ns", "SH: high at 108 ns", "SH: high at 107 ns", "error[timing]", "t2, "},
               {"SH: high at 500 ns", "SH: high at 1007 ns", "SH: high at 1008 ns", "error[timing]", "t2, "},
               {"low after 2 us", "low after 1000 ns", "low after 999 ns", "error[pulse-width]", "t3, "},
               {"low after 2 us", "low at 8647 ns", "low at 8648 ns", "error[timing]", "t1, "}});
}

TEST_CASE("ILX511: duty, the readout gate, the length of a line and the strap") {
  const std::string design = replaced(example_text("ilx511/spectrometer"), "clock 10 MHz", "clock 200 MHz");
  check_sides(design,
              {{"high at 500 ns", "high at 400 ns", "high at 395 ns", "error[pulse-width]", "duty"},
               {"high at 500 ns", "high at 600 ns", "high at 605 ns", "error[pulse-width]", "duty"},
               {"low at 3 us", "low at 4985 ns", "low at 4990 ns", "error[pulse-width]", "t7, "},
               {"high at 8 us", "high at 9985 ns", "high at 9990 ns", "error[timing]", "t9, "},
               {"rise = 10 ns +- 4 ns", "rise = 100 ns", "rise = 101 ns", "error[edge-time]", "t1 and t2"},
               {"repeat 2989", "repeat 2088", "repeat 2087", "error[timing]", "pulses in a line"},
               {"5 V +- 0.25 V", "4.5 V", "4.49 V", "error[supply-range]", "supply voltage"},
               {"SHSW = VDD", "SHSW = 4.5 V", "SHSW = 0 V", "error[supply-range]", "SHSW"}});
  check_sides(replaced(design, "hold = off", "hold = on"),
              {{"SHSW = VDD", "SHSW = 0 V", "SHSW = VDD", "error[supply-range]", "SHSW"}});
  check_complaint(replaced(design, "  SYNC: high,", "  CLK: low at 4 us, high at 4.5 us; SYNC: high,"),
                  "error[timing]", "CLK stops during ROG");
}

TEST_CASE("ILX511: with no sample-and-hold, an element shows only while the clock is high") {
  const std::string design = example_text("ilx511/spectrometer");
  const std::string early = replaced(design, "SAMPLE: low, high at 900 ns", "SAMPLE: low, high at 400 ns");
  check_complaint(early, "error[sampling]", "not sampled");
  CHECK(complaints(edited(
            early, {{"sample_and_hold = off", "sample_and_hold = on"}, {"SHSW = VDD", "SHSW = 0 V"}})) == "");
}

TEST_CASE("KAF-50100: its levels, crossings, and edges as a share of the width" *
          doctest::test_suite("large")) {
  const std::string design = electrical_example("kaf-50100/two_outputs");
  check_sides(
      design,
      {{"VSS = 0.7 V +- 0.1 V", "VSS = 0.5 V", "VSS = 0.49 V", "error[supply-range]", "amplifier return"},
       {"low = -6 V +- 0.1 V", "low = -6.2 V", "low = -6.21 V", "error[clock-level]", "H1L low"},
       {"high = 5 V +- 0.1 V", "high = 5.2 V", "high = 5.21 V", "error[clock-level]", "FDG high"},
       {"1.5 ns +- 0.3 ns", "2 ns", "2.01 ns", "error[edge-time]", "reset edges"},
       {"1.5 ns +- 0.3 ns", "1 ns", "0.99 ns", "error[edge-time]", "reset edges"},
       {"4 ns +- 0.5 ns", "2.5 ns", "2.49 ns", "error[edge-time]", "horizontal edges"},
       {"4 ns +- 0.5 ns", "10 ns", "10.01 ns", "error[edge-time]", "horizontal edges"},
       {"2 us +- 0.2 us", "1.34 us", "1.33 us", "error[edge-time]", "vertical edges"},
       {"low at 26.8 us", "low at 26.5 us", "low at 26.3 us", "error[cross-point]", "VVCR"},
       {"H2 { low = HL;", "H2 { delay = 1 ns; low = HL;", "H2 { delay = 2 ns; low = HL;",
        "error[cross-point]", "VHCR"},
       {"setup for 6 us", "setup for 5 us", "setup for 4.9 us", "error[timing]", "tHS"},
       {"low at 215 us", "low at 210 us", "low at 209.99 us", "error[timing]", "tPFG"},
       {"low at 215 us", "low at 210 us", "low at 23 us", "error[timing]", "tPFG"},
       {"0 degC ..", "0 degC ..", "-1 degC ..", "error[temperature]", "operating"}});
  // Its levels keep PFG within 14.4 V of V1, so the rating is broken only together with them.
  const std::string rating = "Ratings, overlapping gates";
  CHECK(complaints(replaced(design, "high = 5 V +- 0.1 V", "high = 5.4 V")).find(rating) ==
        std::string::npos);
  check_complaint(replaced(design, "high = 5 V +- 0.1 V", "high = 5.41 V"), "error[abs-max]", rating);
}

TEST_CASE("KAF-50100: the transfer into register B, which may be grounded with two outputs") {
  const std::string four = electrical_example("kaf-50100/four_outputs");
  check_sides(four, {{"high at 94 us", "high at 88 us", "high at 86 us", "error[timing]", "tD2"}});
  check_sides(replaced(four, "high at 94 us", "high at 99 us"),
              {{"H1A: low at 56 us", "H1A: low at 55 us", "H1A: low at 54.99 us", "error[timing]", "tD1"},
               {"low at 87 us", "low at 86 us", "low at 85.99 us", "error[timing]", "tD2"},
               {"low at 87 us", "low at 95 us", "low at 95.01 us", "error[timing]", "tD3"}});
  const auto grounded = [](const std::string& design) {
    return edited(design, {{"{ temperature", "{ register_b = grounded; temperature"},
                           {"drive H1A, H1B", "drive H1B { low = 0 V; high = 0 V; }\ndrive H1A"},
                           {"H1A, H1B, H1L:", "H1A, H1L:"}});
  };
  CHECK(complaints(grounded(example_text("kaf-50100/two_outputs"))) == "");
  check_complaint(replaced(grounded(example_text("kaf-50100/two_outputs")), "H1A, H1L:", "H1A, H1B, H1L:"),
                  "error[clock-level]", "is not above");
  check_complaint(grounded(four), "error[timing]", "H1B is grounded");
}

TEST_CASE("CCD290-99: voltages from the image clocks' low, kelvin, and the kind of silicon" *
          doctest::test_suite("large")) {
  const std::string design = electrical_example("ccd290-99/full_frame");
  check_sides(design, {{"29 V +- 0.3 V", "31 V", "31.01 V", "error[supply-range]", "Operating voltages, OD"},
                       {"rail SS = 0 V", "rail SS = 10 V", "rail SS = 10.01 V", "error[supply-range]",
                        "Operating voltages, SS"},
                       {"11 V +- 0.2 V", "9 V", "8.99 V", "error[clock-level]", "transfer gates, high"},
                       {"12 V +- 0.2 V", "10 V", "9.99 V", "error[clock-level]", "reset gates, high"},
                       {"-105 degC .. -95 degC", "153 K", "152 K", "error[temperature]", "operating"}});
  check_sides(replaced(design, "{ temperature", "{ silicon = deep_depletion; temperature"),
              {{"12 V +- 0.2 V", "12 V", "11.99 V", "error[clock-level]", "reset gates, high"}});
  check_sides(replaced(design, "17 V +- 0.2 V", "16 V"),
              {{"TGD { low = 0 V", "TGD { low = 0 V", "TGD { low = 0.01 V", "error[supply-range]",
                "Operating voltages, RD"}});
}

TEST_CASE("CCD290-99: times in terms of other times" * doctest::test_suite("large")) {
  const std::string design = electrical_example("ccd290-99/full_frame");
  const std::string reset_edges = "idle = high; rise = 40 ns";
  check_sides(
      design,
      {{"step = 60 us", "step = 25 us", "step = 24.975 us", "error[timing]", "toi"},
       {"5 us +- 1 us", "18 us", "18.01 us", "error[edge-time]", "tri and tfi"},
       {"5 us +- 1 us", "2 us", "1.99 us", "error[edge-time]", "tri and tfi"},
       {"D2:      low at 30 us, high after 2 * step", "D2: low at 30.5 us, high at 150 us",
        "D2: low at 30.525 us, high at 150 us", "error[timing]", "tdi"},
       {"+ 80 us", "+ 29 us", "+ 28.9 us", "error[timing]", "tdtr"},
       {reset_edges, "idle = high; rise = 75 ns", "idle = high; rise = 76 ns", "error[edge-time]",
        "trx and tfx"},
       {"RGD: low at 350 ns", "RGD: low at 375 ns", "RGD: low at 400 ns", "error[pulse-width]", "twx"},
       {"RGD: low at 350 ns", "RGD: low at 300 ns", "RGD: low at 275 ns", "error[timing]", "tdx"},
       {"RGD: low at 350 ns", "RGD: low at 300 ns", "RGD: low at 150 ns", "error[timing]",
        "the reset ends after phase 2"},
       {"high at 1050 ns", "high at 1025 ns", "high at 975 ns", "error[timing]", "tor"}});
}

TEST_CASE("CCD290-99: pinning, and the amplifiers off") {
  const std::string design = example_text("ccd290-99/long_exposure");
  check_sides(
      design,
      {{"high at 5 ms", "high at 2.92 ms", "high at 2.91 ms", "error[timing]", "tdp"},
       {"after 155 ms", "after 150 ms", "after 149.9 ms", "error[pulse-width]", "tpp"},
       {"  pin;\n", "  together { pin; hold 1 ms; }\n", "  together { pin; { hold 50 ms; shift; } }\n",
        "error[timing]", "the image clocks rest"},
       {"  pin;\n  amplifiers_off;", "  pin; amplifiers_off;", "  amplifiers_off; pin;", "error[abs-max]",
        "ratings, OD"},
       {"  amplifiers_on;\n  scan(1);", "  scan(1); amplifiers_on;",
        "  scan(1); shift; scan(1); amplifiers_on;", "error[supply-range]", "Operating voltages, OD"}});
}

}  // namespace phic
