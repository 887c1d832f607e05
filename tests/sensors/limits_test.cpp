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

TEST_CASE("ICX424AL: its substrate rating, its temperatures and its 12 MHz table") {
  check_sides(example_text("icx424al/progressive"),
              {{"9 V +- 1 V", "13.2 V", "13.21 V", "error[abs-max]", "Ratings, SUB - GND"},
               {"11 V +- 1 V", "15.4 V", "15.41 V", "error[abs-max]", "Ratings, RG - GND"},
               {"0 °C .. 50 °C", "-10 °C", "-11 °C", "error[temperature]", "operating temperature"},
               {"50 °C", "60 °C", "61 °C", "warning[temperature]", "performance guarantee"}});
  check_sides(example_text("icx424al/progressive_12mhz"),
              {{"582 px", "579 px", "578 px", "error[pulse-width]", "(12.27 MHz), readout clock"},
               {"high at 72 px", "high at 75 px", "high at 76 px", "error[pulse-width]", "substrate clock"}});
}

TEST_CASE("ICX424AL: field readout is guaranteed only at 12 MHz") {
  const std::string design = replaced(example_text("icx424al/field_readout"), "0.01 Hz", "1 Hz");
  check_sides(design, {{"1080 MHz / 11", "98.25 MHz", "98.3 MHz", "error[frequency]", "field readout"}});
}

TEST_CASE("ICX414AQ: its wider ratings, and its code") {
  const std::string design = replaced(example_text("icx414aq/progressive"), "11 V +- 1 V", "10 V");
  check_sides(design, {{"\"E5\"", "\"A2\"", "\"A1\"", "error[abs-max]", "SUBCIR - SUB"},
                       {"\"E5\"", "\"J9\"", "\"K0\"", "error[bad-value]", "not a code"}});
  check_sides(replaced(design, "\"E5\"", "\"J9\""),
              {{"bias = 10 V", "bias = 17.4 V", "bias = 17.41 V", "error[abs-max]", "Ratings, RG - GND"}});
}

TEST_CASE("ICX413AQ: phase match, typical figures, and limits that span pins") {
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

TEST_CASE("ICX419ALL: external substrate bias, and the reset gate driven from 0 V to 9 V") {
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

TEST_CASE("ICX419ALL: with no options, internal substrate bias and 5 V on the reset gate") {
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

TEST_CASE("ICX074AL: three-level gates, RG against VDD, the cross point and the code") {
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
  design = replaced(design, "  repeat exposure - 1", "  repeat 16 { master; }\n  repeat exposure - 1");
  CHECK(complaints(replaced(design, "repeat 16", "repeat 15")) == "");
  design += "require M rises between ICG rises and ICG rises >= 14776, \"3694 elements\";";
  check_sides(design, {{"repeat 16", "repeat 16", "repeat 15", "error[timing]", "3694 elements"}});
}

TEST_CASE("TCD1304: the times between its edges") {
  const std::string design =
      replaced(replaced(example_text("tcd1304/spectrometer"), "clock 8 MHz", "clock 200 MHz"), "slots = 1000",
               "slots = 2000");
  check_sides(design, {{"high at 500 ns", "high at 100 ns", "high at 95 ns", "error[timing]", "t2, "},
                       {"high at 500 ns", "high at 1000 ns", "high at 1005 ns", "error[timing]", "t2, "},
                       {"low after 2 us", "low after 1 us", "low after 995 ns", "error[pulse-width]", "t3, "},
                       {"low after 2 us", "low at 8.625 us", "low at 8.63 us", "error[timing]", "t1, "},
                       {"low after 2 us", "low at 8 us", "low at 9.9 us", "error[timing]", "t1 to t3"},
                       {"high at 9.625 us", "high at 9.7 us", "high at 9.8 us", "error[timing]", "t4, "},
                       {"500 ns { M: high, low at 250 ns", "250 ns { M: high, low at 200 ns",
                        "200 ns { M: high, low at 150 ns", "error[frequency]", "master clock"},
                       {"500 ns { M: high, low at 250 ns", "1250 ns { M: high, low at 1000 ns",
                        "2 us { M: high, low at 1800 ns", "error[frequency]", "master clock"},
                       {"4 V +- 0.1 V", "3 V", "2.99 V", "error[supply-range]", "not confirmed"}});
  check_complaint(replaced(design, "low after 2 us", "low after 2 us, high at 5 us, low at 7 us"),
                  "error[timing]", "integration time");
}

}  // namespace phic
