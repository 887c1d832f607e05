#include <fmt/core.h>

#include "tests/compiler/elaborate/helpers.hpp"

namespace phic::test {
namespace {

// "NAME@BIT=VALUES ...", with a digit for each level of the line's pin.
std::string wiring_of(const Design& design) {
  std::string text;
  for (const Line& line : design.lines) {
    text += fmt::format("{}@{}=", line.name, line.bit);
    for (std::size_t level = 0; level < design.pins[line.pin].levels.size(); ++level)
      text += line.value[level] ? '1' : '0';
    text += ' ';
  }
  return text;
}

const Pin& pin_called(const elaborate::Compilation& compilation, std::string_view name) {
  return compilation.design()->pins.at(compilation.design()->find_pin(name).value());
}

std::string in_ns(const Uncertain& seconds) {
  return fmt::format("{:.6g}..{:.6g}", seconds.least() * 1e9, seconds.most() * 1e9);
}

Mistake edited(std::string_view from, std::string_view to, std::string rule, std::string place,
               std::string words) {
  return {replaced(reference_design(), from, to), std::move(rule), std::move(place), std::move(words)};
}

TEST_CASE("a drive's edges take the most particular figure") {
  const elaborate::Compilation compilation =
      compile_clean(replaced(reference_design(), "idle = high;\n  rise = 100 ns;",
                             "idle = high; delay = 5 ns; delay.fall = 7 ns +- 1 ns; resistance = 10 Ω; "
                             "capacitance = 100 pF; rise = 90 ns;"));
  const Pin& pin = pin_called(compilation, "V2");
  CHECK(pin.idle == 1);
  CHECK(in_ns(pin.edges[0][1].time.value().value) == "90..90");
  CHECK(in_ns(pin.edges[1][0].time.value().value) == "100..100");
  CHECK(in_ns(pin.edges[0][2].time.value().value) == "200..200");
  CHECK(in_ns(pin.edges[2][1].time.value().value) == "200..200");
  CHECK(in_ns(pin.edges[1][2].delay.value) == "5..5");
  CHECK(in_ns(pin.edges[2][0].delay.value) == "6..8");
  CHECK(pin.resistance.value().value == Uncertain(10));
  CHECK(pin.capacitance.value().value == Uncertain(100e-12));
  CHECK(pin.levels[0].volts.value == compilation.design()->find_rail("VL")->volts.value);
  CHECK_FALSE(
      pin_called(compile_clean(replaced(reference_design(), "rise = 4 ns;", "")), "RG").edges[0][1].time);
}

TEST_CASE("datasheet spellings work wherever a pin is named") {
  std::string text = replaced(replaced(reference_design(), "drive V1", "drive Vφ1"), "RG:", "ϕRG:");
  text = replaced(replaced(text, "not H1", "not Hφ1"), "\"ICX424AL\"", "“icx424al”");
  const elaborate::Compilation compilation = compile_clean(text + R"(
    wiring { φRG: bit 20; }
    require φRG falls to Hϕ1, H2 rises in 5 ns .. 20 ns, "why";
    require Hφ1 stays high while Vφ1, V2 switches;
    waive pulse-width on φSUB, VDD, progressive, "measured"; waive temperature, "cooled";)");
  const Design& design = *compilation.design();
  CHECK(wiring_of(design).ends_with("SUB@7=01 RG@20=01 "));
  REQUIRE(design.intervals.size() == 2);
  const IntervalLimit& interval = design.intervals[0];
  CHECK(interval.from.pin + interval.to.pin + interval.citation.row == "RGH1why");
  CHECK((interval.from.direction == Direction::falls && interval.to.direction == Direction::rises));
  CHECK((interval.range.min == 5e-9 && interval.range.max == 20e-9));
  REQUIRE(design.steady.size() == 2);
  CHECK(design.steady[0].pin + design.steady[0].level + design.steady[0].moving.pin == "H1highV1");
  std::string waivers;
  for (const Waiver& each : design.waivers) waivers += fmt::format("{}/{} ", each.rule, each.pin);
  CHECK(waivers == "pulse-width/SUB pulse-width/VDD pulse-width/progressive temperature/ ");
}

TEST_CASE("wiring moves and inverts lines") {
  const elaborate::Compilation compilation = compile_clean(
      generator("signal D; wiring { C: bit 0; A: inverted, bit 63; B, D: inverted; } mode m { hold 1 us; }"));
  CHECK(wiring_of(*compilation.design()) == "C@0=01 B@1=10 D@2=10 A@63=10 ");
}

TEST_CASE("mistakes on the board") {
  const std::string lines = "const lines";
  const auto added = [&](const std::string& text, std::string rule, std::string place, std::string words) {
    return edited(lines, text + lines, std::move(rule), std::move(place), std::move(words));
  };
  check_mistakes({
      edited("\"ICX424AL\";", "\"ICX424A\";", "unknown-name", "\"ICX424A\"", "did you mean `ICX424AL`?"),
      edited("\"ICX424AL\";", "\"none.yaml\";", "sensor-file", "\"none.yaml\"", "cannot find"),
      edited("\"ICX424AL\";", "\"ICX424AL\" { temprature = 5 degC; }", "unknown-name", "temprature",
             "`temperature`"),
      edited("\"ICX424AL\";", "\"ICX424AL\" { temperature = 5 degC .. 4 degC; }", "bad-value",
             "5 degC .. 4 degC", "least"),
      edited("\"ICX424AL\";", "\"ICX424AL\" { code = \"L\"; }", "bad-value", "\"L\"", "no bias code"),
      edited("drive SUB", "drive SUBB", "unknown-name", "SUBB", "did you mean `SUB`?"),
      edited("drive SUB", "// drive SUB", "unconnected-pin", "\"ICX424AL\"",
             "pin SUB of the ICX424AL has no drive"),
      edited("drive RG { low = 0 V;", "drive RG {", "incomplete", "RG", "no `low` level"),
      edited("drive RG { low", "drive RG { lwo", "unknown-name", "lwo", "did you mean `low`?"),
      edited("rise = 4 ns;", "rise = 4 ns; rise = 5 ns;", "duplicate-name", "rise", "twice"),
      edited("rise = 4 ns;", "rise = 4 ns +- 5 ns;", "bad-value", "4 ns +- 5 ns", "negative"),
      edited("rise = 4 ns;", "rise = 3 ns .. 4 ns;", "bad-value", "3 ns .. 4 ns", "tolerance"),
      edited("rise = 4 ns;", "rise.read = 4 ns;", "unknown-name", "rise.read", "no level `read`"),
      edited("rise = 4 ns;", "idle = mid;", "unknown-name", "mid", "choose from low and high"),
      edited("SUB: high", "VDD: high", "unknown-name", "VDD", "not a clock pin"),
      edited("V3: high at 24 px, read", "V3: not V2; //", "bad-value", "not V2", "no complement"),
      added("drive φRG { low = 0 V; high = 5 V; }", "duplicate-name", "φRG", "two drives"),
      added("signal H1;", "duplicate-name", "H1", "is a pin of the ICX424AL"),
      added("signal V2_read;", "duplicate-name", "V2_read", "both V2 and V2_read need a logic line"),
      added("wiring { H1: bit 3; H2: bit 3; }", "conflict", "3", "both H1 and H2 are on bit 3"),
      added("wiring { H1: bit 64; }", "bad-value", "64", "at most 63"),
      added("wiring { H1: bit 3; H1: inverted; }", "duplicate-name", "H1", "wired twice"),
      added("wiring { V2_raed: inverted; }", "unknown-name", "V2_raed", "`V2_read`"),
      added("require H1 rises to H2 falls in 2 ns .. 1 ns;", "bad-value",
            "require H1 rises to H2 falls in 2 ns .. 1 ns;", "least"),
      added("require H1 stays read while V1 rises;", "unknown-name", "read", "no level"),
      added("waive overlap on H11, \"x\";", "unknown-name", "H11", "did you mean `H1`?"),
      added("waive overlap on H1, \" \";", "bad-value", "\" \"", "needs a reason"),
  });
}

constexpr std::string_view own_driver = R"(
format: 1
driver: D1
description: a made-up driver
supplies: {LO: unknown, MID: unknown, HI: unknown}
outputs:
  three levels:
    pins: {A: [XA, XGA], B: [XB, XGB], C: [XC, XGC], E: [XA, XGE]}
    levels:
      LO: {inputs: [1, 1]}
      MID: {inputs: [0, 1], rise: {min: 80 ns, max: 120 ns}, fall: {typ: 90 ns}}
      HI: {inputs: [0, 0], rise: {typ: 200 ns, max: 300 ns}, fall: {typ: 210 ns}}
    rise_delay: {min: 10 ns, max: 30 ns}
    fall_delay: {typ: 15 ns}
  two levels:
    pins: {S: [XS]}
    levels:
      LO: {inputs: [1]}
      HI: {inputs: [0]}
)";

// The reference design, with its vertical clocks on `own_driver`.
std::string with_own_driver(const Scratch& scratch) {
  scratch.write("d1.yaml", own_driver);
  std::string text = replaced(reference_design(), "drive V1 {", "drive V1 { via = U1.A;");
  text =
      replaced(text, "idle = high;\n  rise = 100 ns; fall = 100 ns; rise.read = 200 ns; fall.read = 200 ns;",
               "idle = high; via = U1.B;");
  return text + fmt::format("driver U1 = \"{}\";", scratch.path("d1.yaml").string());
}

TEST_CASE("a driver chip's inputs become the logic lines, and its figures fill in the drive") {
  const Scratch scratch;
  const std::string text = with_own_driver(scratch);
  const elaborate::Compilation compilation = compile_clean(text + "wiring { XGB: inverted; }");
  CHECK(wiring_of(*compilation.design()) ==
        "H1@0=01 H2@1=01 RG@2=01 XA@3=10 XGA@4=11 XB@5=100 XGB@6=001 V3@7=011 V3_read@8=001 SUB@9=01 ");
  const Pin& own_edges = pin_called(compilation, "V1");
  const Pin& chip_edges = pin_called(compilation, "V2");
  CHECK(in_ns(own_edges.edges[0][1].time.value().value) == "100..100");
  CHECK(in_ns(chip_edges.edges[0][1].time.value().value) == "80..120");
  CHECK(in_ns(chip_edges.edges[1][0].time.value().value) == "90..90");
  CHECK(in_ns(chip_edges.edges[1][2].time.value().value) == "200..300");
  CHECK(in_ns(chip_edges.edges[2][0].time.value().value) == "210..210");
  CHECK(in_ns(chip_edges.edges[1][0].delay.value) == "15..15");
  CHECK(in_ns(chip_edges.edges[0][1].delay.value - chip_edges.edges[1][2].delay.value) == "0..0");
  CHECK(in_ns(chip_edges.edges[0][1].delay.value - own_edges.edges[0][1].delay.value) == "-20..20");

  const std::string second = fmt::format("driver U2 = \"{}\";", scratch.path("d1.yaml").string());
  const elaborate::Compilation two =
      compile_clean(replaced(text, "drive V3 {", "drive V3 { via = U2.A;") + second);
  CHECK(wiring_of(*two.design()).ends_with("U1_XB@5=100 U1_XGB@6=110 U2_XA@7=100 U2_XGA@8=110 SUB@9=01 "));
}

TEST_CASE("mistakes with driver chips") {
  const Scratch scratch;
  const std::string text = with_own_driver(scratch);
  const auto via = [&](const std::string& pin, const std::string& output) {
    return replaced(text, "drive " + pin + " {", "drive " + pin + " { via = " + output + ";");
  };
  check_mistakes(
      {{via("V3", "U1.B"), "conflict", "U1.B", "both V2 and V3"},
       {via("V3", "U1.S"), "bad-value", "U1.S", "has 3 levels, but output S of the D1 has only 2"},
       {via("V3", "U1.E"), "duplicate-name", "V3", "called XA | two outputs of a chip that share an input"},
       {via("V3", "U1.X"), "unknown-name", "X", "choose from A, B, C, E and S"},
       {via("V3", "U2.C"), "unknown-name", "U2", "did you mean `U1`?"},
       {via("V3", "U1"), "bad-value", "U1", "`U1.V1`"},
       {via("SUB", "U1.S"), "incomplete", "U1.S", "add `delay = ...;` to the drive of SUB"},
       {text + "wiring { V2: bit 9; }", "unknown-name", "V2", "XB and XGB"},
       {text + "driver U2 = \"none\";", "unknown-name", "\"none\"", "no such driver chip"}});
}

TEST_CASE("a sensor's options, temperature and bias code") {
  const auto board = [](const std::string& options, const std::string& bias = "") {
    return elaborate::Compilation::from_text(
        "test.phi",
        fmt::format("sensor \"ICX419ALL\" {{ {} }} drive SUB {{ low = 0 V; high = 22 V; {} }}", options,
                    bias),
        {.board_only = true});
  };
  const elaborate::Compilation coded =
      board("substrate = external; code = \"L\"; temperature = -10 degC .. 40 °C;");
  REQUIRE(coded.design() != nullptr);
  const Design& design = *coded.design();
  CHECK(design.temperature.value().value.least() == -10);
  CHECK(design.temperature.value().value.most() == 40);
  const BiasCode& table = design.sensor.value().bias_code.value();
  const double volts = table.volts.at("L");
  CHECK(design.coded_bias.value().value == Uncertain(volts));
  const Uncertain& bias = design.pins.at(0).bias.value().value;
  CHECK(bias.nominal() == volts);
  CHECK(bias.spread() == doctest::Approx(0.03 * volts));

  const elaborate::Compilation both = board("substrate = external; code = \"L\";", "bias = 9 V;");
  CHECK(pin_called(both, "SUB").bias.value().value == Uncertain(9));
  CHECK(both.design()->coded_bias.value().value == Uncertain(volts));
  CHECK(board("substrate = external; code = \"?\";").design() == nullptr);
  CHECK(board("substrate = extrenal;").design() == nullptr);
}

}  // namespace
}  // namespace phic::test
