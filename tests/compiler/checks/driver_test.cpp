#include <algorithm>

#include <doctest/doctest.h>
#include <fmt/core.h>

#include "compiler/checks/electrical.hpp"
#include "compiler/load/pin_model.hpp"
#include "sensors/library.hpp"
#include "tests/support/tools.hpp"

namespace phic::test {
namespace {

// A board that has only what the chip needs. The sensor's own findings are left out of every test.
struct ChipBoard {
  std::string vsp = "5 V";
  std::string vsn = "-5 V";
  std::string high = "5 V";
  std::string low = "-5 V";
  std::string vih = "3.3 V";
  std::string vil = "0 V";
  std::string temperature = "25 degC";
  std::string period = "100";

  std::string text() const {
    return fmt::format(R"(
sensor "ICX424AL"; clock 1 GHz;
rail VDD = 15 V; rail VL = -7.5 V; rail TOP = {}; rail BOTTOM = {};
driver U1 = "EL7457" {{ VSP = {}; VSN = {}; VIH = {}; VIL = {}; temperature = {}; }}
drive H1 {{ via = U1.OUTA; low = BOTTOM; high = TOP; }}
drive H2 {{ via = U1.OUTB; low = BOTTOM; high = TOP; idle = high; }}
drive RG, V1, V2, V3, SUB {{ low = 0 V; high = 5 V; }}
chart pixel for {} ns {{ H2: low, high at 12 ns; }}
mode run {{ picture none; pixel; }})",
                       high, low, vsp, vsn, vih, vil, temperature, period);
  }
};

Diagnostics chip_findings(const std::string& text) {
  const elaborate::Compilation compilation = compile_clean(text);
  Diagnostics found =
      checks::check_electrical(*compilation.design(), {&compilation.design()->modes.front()}).diagnostics;
  std::erase_if(found, [](const Diagnostic& each) {
    return each.message.find("EL7457") == std::string::npos && each.message.find("U1") == std::string::npos;
  });
  return found;
}

// `board` is at the limit of the row, and `past` takes it just beyond.
void check_chip_row(const ChipBoard& board, std::string ChipBoard::*figure, const std::string& past,
                    std::string_view rule, const std::string& row) {
  CAPTURE(row);
  CAPTURE(past);
  const auto breaks_row = [&](const Diagnostic& each) {
    return each.rule == rule && each.severity == Severity::error &&
           std::ranges::count(each.notes, "limit: EL7457 " + row) > 0;
  };
  CHECK(std::ranges::none_of(chip_findings(board.text()), breaks_row));
  ChipBoard beyond = board;
  beyond.*figure = past;
  CHECK(std::ranges::any_of(chip_findings(beyond.text()), breaks_row));
}

TEST_CASE("each row of the EL7457 allows its limit and refuses what is just past it") {
  using B = ChipBoard;
  CHECK(chip_findings(B{}.text()).empty());
  const auto range = [](const B& board, auto figure, const char* past, const std::string& row) {
    check_chip_row(board, figure, past, "supply-range", "Operating Voltage Range, " + row);
  };
  range({.vsp = "11.5 V"}, &B::vsp, "11.51 V", "VS+ to VS-");
  range({.vsn = "0 V"}, &B::vsp, "4.99 V", "VS+ to VS-");
  range({}, &B::high, "5.01 V", "VH");
  range({.vsn = "0 V", .high = "2.5 V"}, &B::high, "2.49 V", "VH");
  range({.low = "5 V"}, &B::low, "5.01 V", "VL");
  range({.high = "1 V", .low = "1 V"}, &B::low, "1.01 V", "VH to VL");
  range({.high = "11.5 V"}, &B::high, "11.51 V", "VH to VL");
  range({.vsn = "-3 V", .low = "-3 V"}, &B::low, "-3.01 V", "VL to VS-");
  range({.low = "3 V"}, &B::low, "3.01 V", "VL to VS-");

  const auto supply = [](const B& board, auto figure, const char* past, const std::string& row) {
    check_chip_row(board, figure, past, "supply-range", "supply voltages, " + row);
  };
  supply({}, &B::vsn, "-5.01 V", "VSN");
  supply({.vsn = "0 V"}, &B::vsn, "0.01 V", "VSN");
  supply({.high = "-2 V"}, &B::high, "-2.01 V", "VH");
  supply({.high = "16.5 V"}, &B::high, "16.51 V", "VH");
  supply({}, &B::low, "-5.01 V", "VL");
  supply({.low = "8 V"}, &B::low, "8.01 V", "VL");

  const std::string ratings = "Absolute Maximum Ratings, ";
  check_chip_row({.vsp = "13 V"}, &B::vsp, "13.01 V", "abs-max", ratings + "VS+ to VS-");
  check_chip_row({.vih = "5.3 V"}, &B::vih, "5.31 V", "abs-max", ratings + "input voltage");
  check_chip_row({.vil = "-5.3 V"}, &B::vil, "-5.31 V", "abs-max", ratings + "input voltage");
  for (const char* past : {"-41 degC", "86 degC"}) {
    check_chip_row({.temperature = "-40 degC .. 85 degC"}, &B::temperature, past, "temperature",
                   ratings + "ambient temperature");
  }
  const std::string table = "Electrical Specifications, ";
  check_chip_row({.vih = "2.4 V"}, &B::vih, "2.39 V", "supply-range", table + "logic 1 input voltage");
  check_chip_row({.vil = "0.8 V"}, &B::vil, "0.81 V", "supply-range", table + "logic 0 input voltage");
  check_chip_row({.period = "25"}, &B::period, "24", "frequency", "Features, clocking speed");
}

TEST_CASE("a difference of a chip's supplies is taken at its worst corner, and one rail cancels") {
  CHECK(chip_findings(ChipBoard{.vsp = "TOP", .high = "5 V +- 2%"}.text()).empty());
  const Diagnostics found = chip_findings(ChipBoard{.vsp = "5 V +- 2%", .high = "5 V +- 2%"}.text());
  REQUIRE(found.size() == 1);
  CHECK(found[0].message == "VSP less VH of U1 is -0.2 V, but the EL7457 needs at least 0 V");
  CHECK(found[0].pins == std::vector<std::string>{"H1", "H2"});
  // Only the second output's level has the tolerance.
  const Diagnostics second = chip_findings(replaced(ChipBoard{}.text(), "TOP; idle", "5 V +- 1%; idle"));
  REQUIRE(second.size() == 1);
  CHECK(second[0].pins == std::vector<std::string>{"H2"});
}

TEST_CASE("the outputs of a chip share its supplies") {
  const std::string board = ChipBoard{}.text();
  CHECK(chip_findings(replaced(board, "TOP; idle", "4 V; idle"))
            .at(0)
            .message.ends_with("both come from the one VH pin of U1, the EL7457"));
  CHECK(chip_findings(replaced(board, "VSP =", "VH = TOP; VSP =")).empty());
  CHECK(chip_findings(replaced(board, "VSP =", "VH = 4 V; VSP =")).at(0).message ==
        "H1 has a level of 5 V, but it comes from VH of U1, which is 4 V");
}

TEST_CASE("a chip's supply that is left out is reported, and a misspelt one is refused") {
  const std::string board = ChipBoard{}.text();
  const Diagnostics found = chip_findings(replaced(board, "VSP = 5 V; VSN = -5 V;", ""));
  REQUIRE(found.size() == 1);
  CHECK(found[0].rule == "unverified");
  CHECK(found[0].message ==
        "the limits of the EL7457 on VSN and VSP were not checked, since U1 does not give them");
  const auto error = [&](const char* from, const char* to) {
    return elaborate::Compilation::from_text("test.phi", replaced(board, from, to), {}).diagnostics().at(0);
  };
  CHECK(error("VSP =", "VSQ =").message == "the EL7457 has no property `VSQ`");
  CHECK(error("VSP = 5 V", "VSP = 5 ns").rule == "unit-mismatch");
}

std::string one_output_chip(std::string_view figures) {
  return fmt::format(R"(
format: 1
driver: CHIP
supplies: {{VL: unknown, VH: unknown}}
outputs:
  outputs:
    pins: {{OUT: IN}}
    levels:
      VL: {{inputs: 0, resistance: 4 ohm}}
      VH: {{inputs: 1, resistance: 4 ohm, rise: {{typ: 13.5 ns}}, fall: {{typ: 13 ns}}}}
    rise_delay: {{typ: 12.5 ns}}
    fall_delay: {{typ: 14.5 ns}}
    {}
)",
                     figures);
}

TEST_CASE("into its test load, a chip's output has the times of its datasheet") {
  const Scratch scratch;
  scratch.write("chip.yaml", one_output_chip("test_load: 1000 pF\n    delays_end_at: 10 %"));
  scratch.write("part.yaml",
                "format: 1\nsensor: PART\npins: {A: {role: clock}}\n"
                "tables: {Table: {row: {amplitude: A, min: 1 V}}}\n");
  const std::string board =
      fmt::format(R"(sensor "{}"; driver U1 = "{}"; clock 1 MHz; mode m {{ hold 1 us; }}
      drive A {{ via = U1.OUT; low = 0 V; high = 5 V; capacitance = 1000 pF; }})",
                  scratch.path("part.yaml").string(), scratch.path("chip.yaml").string());
  const elaborate::Compilation compilation = compile_clean(board);
  const load::PinModel model(*compilation.design(), 1e-6);
  Levels high;
  high.set(0, 1);
  const load::EdgeTiming rise = model.timing_at_pin({{}, {{.from = 0, .to = 1}}}, 0);
  const load::EdgeTiming fall = model.timing_at_pin({high, {{.from = 1, .to = 0}}}, 0);
  const auto ns = [](double value) { return doctest::Approx(value * 1e-9).epsilon(1e-3).scale(0); };
  CHECK(rise.leave.nominal() == ns(12.5));
  CHECK((rise.arrive - rise.leave).nominal() == ns(13.5));
  CHECK(fall.leave.nominal() == ns(14.5));
  CHECK((fall.arrive - fall.leave).nominal() == ns(13));

  // A slower edge starts at the same time, so its middle comes later.
  scratch.write("chip.yaml", one_output_chip("delays_end_at: 10 %"));
  const elaborate::Compilation slower = compile_clean(replaced(board, "low =", "rise = 100 ns; low ="));
  CHECK(slower.design()->pins[0].edges[0][1].delay.value.nominal() == ns(62.5));
}

TEST_CASE("a chip's figures span every column, from typical to maximum") {
  const elaborate::Compilation compilation = compile_clean(ChipBoard{}.text());
  const Uncertain& ohms = compilation.design()->pins[0].resistance.value().value;
  CHECK(ohms.least() == 3);
  CHECK(ohms.most() == 6);
}

TEST_CASE("a chip's file is refused if its figures cannot all be true") {
  const auto refusal = [](const std::string& text) {
    Sources sources;
    try {
      load_driver(sources, sources.add("chip.yaml", text));
    } catch (const DesignError& error) {
      return error.diagnostic.message;
    }
    return std::string();
  };
  CHECK(refusal(one_output_chip("test_load: 1479 pF")).empty());
  CHECK(refusal(one_output_chip("test_load: 1480 pF")).ends_with("slower than those given"));
  CHECK(refusal(replaced(one_output_chip("test_load: 1 pF"), "0, resistance: 4 ohm", "0"))
            .starts_with("a test load needs"));
  CHECK(refusal(one_output_chip("delays_end_at: 100 %")).starts_with("expected a share"));
  CHECK(refusal(one_output_chip("resistance: 3 ohm")).starts_with("these outputs already have"));
  CHECK(refusal(
            replaced(one_output_chip("columns: [a, b, c]"), "{typ: 13 ns}", "[{typ: 1 ns}, {typ: 2 ns}]")) ==
        "fall has 2 figures, but these outputs have 3 columns");
  CHECK(refusal(one_output_chip("") + "tables: {T: {row: {supply: VH - VX, min: 0 V}}}") ==
        "unknown pin: 'VX'");
  CHECK(
      refusal(one_output_chip("") + "tables: {T: {row: {overlap: VH}}}").starts_with("unknown kind of row"));
}

}  // namespace
}  // namespace phic::test
